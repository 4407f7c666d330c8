/** Finds logs on any Hadoop file system, opens their bytes, and names them in messages. */
@NullMarked
package dev.prefixmill.job.ingest.source;

import org.jspecify.annotations.NullMarked;
