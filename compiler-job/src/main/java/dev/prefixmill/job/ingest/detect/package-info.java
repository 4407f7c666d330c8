/**
 * Infers a log's schema from a sample: its encoding, format, header, column roles and date order.
 * {@link dev.prefixmill.job.ingest.detect.ReadOptions} overrides any of them.
 */
@NullMarked
package dev.prefixmill.job.ingest.detect;

import org.jspecify.annotations.NullMarked;
