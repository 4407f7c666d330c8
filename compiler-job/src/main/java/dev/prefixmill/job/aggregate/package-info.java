/** Turns query events into the votes of each query in each context. */
@NullMarked
package dev.prefixmill.job.aggregate;

import org.jspecify.annotations.NullMarked;
