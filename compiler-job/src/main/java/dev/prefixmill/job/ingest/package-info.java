/** Turns logs, in whatever format they were saved, into searches. */
@NullMarked
package dev.prefixmill.job.ingest;

import org.jspecify.annotations.NullMarked;
