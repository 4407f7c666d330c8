/** Keeps the counts that one compile leaves to the next. */
@NullMarked
package dev.prefixmill.job.state;

import org.jspecify.annotations.NullMarked;
