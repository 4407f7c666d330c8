/** Cuts the bytes of each log format into rows of cells, in bounded memory and without Spark. */
@NullMarked
package dev.prefixmill.job.ingest.format;

import org.jspecify.annotations.NullMarked;
