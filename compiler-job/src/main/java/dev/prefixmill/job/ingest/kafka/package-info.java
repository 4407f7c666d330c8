/** Reads a Kafka topic as a log, through Spark's connector, and tracks the offsets read. */
@NullMarked
package dev.prefixmill.job.ingest.kafka;

import org.jspecify.annotations.NullMarked;
