/** Starting Spark, and reaching files from the driver and the executors. */
@NullMarked
package dev.prefixmill.job.runtime;

import org.jspecify.annotations.NullMarked;
