/** Reads Parquet files as a log, through Spark's reader. */
@NullMarked
package dev.prefixmill.job.ingest.parquet;

import org.jspecify.annotations.NullMarked;
