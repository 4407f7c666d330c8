package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import java.io.Serializable;

/**
 * The settings that all the tasks of one run share.
 *
 * @param now the driver's clock when the logs were opened, so that a retried task skips the same
 *     far-future rows
 * @param byNetwork whether all the public addresses of one network are one user
 */
public record ReadContext(ReadOptions options, long now, boolean byNetwork)
    implements Serializable {}
