/** Flattens the records of JSON and XML into rows, with nested fields under dotted names. */
@NullMarked
package dev.prefixmill.job.ingest.format.document;

import org.jspecify.annotations.NullMarked;
