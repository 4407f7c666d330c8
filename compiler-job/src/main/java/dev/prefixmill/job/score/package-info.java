/** Turns the votes of each query into its weight. */
@NullMarked
package dev.prefixmill.job.score;

import org.jspecify.annotations.NullMarked;
