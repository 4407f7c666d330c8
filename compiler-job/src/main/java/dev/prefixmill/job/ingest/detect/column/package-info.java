/** Chooses the column for each role, by the headings and the first rows. */
@NullMarked
package dev.prefixmill.job.ingest.detect.column;

import org.jspecify.annotations.NullMarked;
