/** Validates a new base against the live one, and then moves the pointer to it. */
@NullMarked
package dev.prefixmill.job.publish;

import org.jspecify.annotations.NullMarked;
