/** Reads times and counts as people and programs spell them. */
@NullMarked
package dev.prefixmill.job.ingest.value;

import org.jspecify.annotations.NullMarked;
