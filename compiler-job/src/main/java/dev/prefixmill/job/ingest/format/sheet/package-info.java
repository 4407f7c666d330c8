/** Reads the tables of workbooks and of HTML pages, which are held in memory. */
@NullMarked
package dev.prefixmill.job.ingest.format.sheet;

import org.jspecify.annotations.NullMarked;
