/**
 * Infers a log's schema from a sample: its encoding, format, header, column roles and date order.
 * {@link dev.prefixmill.job.ingest.detect.ReadOptions} overrides any of them.
 *
 * <p>This package holds the options, and what the usual headings and labels mean. Each subpackage
 * imports only those before it: {@code column}, {@code schema} and {@code sniff}.
 */
@NullMarked
package dev.prefixmill.job.ingest.detect;

import org.jspecify.annotations.NullMarked;
