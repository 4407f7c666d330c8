/**
 * Finds the tables in a file from its first bytes: compression, encoding, format and header. {@link
 * dev.prefixmill.job.ingest.detect.sniff.FileDetector} is the entry point.
 */
@NullMarked
package dev.prefixmill.job.ingest.detect.sniff;

import org.jspecify.annotations.NullMarked;
