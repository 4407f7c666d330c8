/** Turns rows of any format into query events, and counts the rows that it skips. */
@NullMarked
package dev.prefixmill.job.ingest.event;

import org.jspecify.annotations.NullMarked;
