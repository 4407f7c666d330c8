/** The nightly job, {@code compile}. Each package below this one is a step on the way of a row. */
@NullMarked
package dev.prefixmill.job;

import org.jspecify.annotations.NullMarked;
