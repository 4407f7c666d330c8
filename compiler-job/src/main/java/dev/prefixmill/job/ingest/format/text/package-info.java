/** Reads lines and delimited text, and knows the byte offset of each row. */
@NullMarked
package dev.prefixmill.job.ingest.format.text;

import org.jspecify.annotations.NullMarked;
