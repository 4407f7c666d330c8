/** Divides files into byte ranges and reads them in parallel Spark tasks. */
@NullMarked
package dev.prefixmill.job.ingest.split;

import org.jspecify.annotations.NullMarked;
