/** Cuts the bytes of each log format into rows of cells, in bounded memory and without Spark. */
@NullMarked
package dev.prefixmill.job.ingest.row;

import org.jspecify.annotations.NullMarked;
