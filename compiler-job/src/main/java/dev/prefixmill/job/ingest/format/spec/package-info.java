/** Says which format a file has and where its rows start, and opens that format's reader. */
@NullMarked
package dev.prefixmill.job.ingest.format.spec;

import org.jspecify.annotations.NullMarked;
