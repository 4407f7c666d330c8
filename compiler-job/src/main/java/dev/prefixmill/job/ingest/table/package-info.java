/**
 * Reads tables through Spark's catalogue, and Delta, Iceberg and Hudi folders through their own
 * readers.
 */
@NullMarked
package dev.prefixmill.job.ingest.table;

import org.jspecify.annotations.NullMarked;
