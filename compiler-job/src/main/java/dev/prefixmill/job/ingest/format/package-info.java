/**
 * Cuts the bytes of each log format into rows of cells, in bounded memory and without Spark.
 *
 * <p>This package holds what all the readers share. Each subpackage imports only those before it:
 * {@code text}, {@code sheet}, {@code document}, {@code access}, {@code engine} and {@code spec}.
 */
@NullMarked
package dev.prefixmill.job.ingest.format;

import org.jspecify.annotations.NullMarked;
