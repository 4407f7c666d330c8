/** Samples a table's rows for its schema, and reconciles the schemas of a run. */
@NullMarked
package dev.prefixmill.job.ingest.detect.schema;

import org.jspecify.annotations.NullMarked;
