/**
 * Turns logs, in whatever format they were saved, into query events. {@link
 * dev.prefixmill.job.ingest.Logs} is the entry point.
 *
 * <p>A log passes through the subpackages in this order: {@code source} lists and opens it, {@code
 * detect} infers its schema from a sample, {@code split} divides it among Spark tasks, {@code
 * format} cuts its bytes into rows, and {@code event} turns each row into a query event, with the
 * parsers in {@code value}. Spark's own readers fetch the rows for {@code parquet} and {@code
 * kafka}.
 */
@NullMarked
package dev.prefixmill.job.ingest;

import org.jspecify.annotations.NullMarked;
