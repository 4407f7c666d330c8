/** Turns weighted queries into shards. */
@NullMarked
package dev.prefixmill.job.build;

import org.jspecify.annotations.NullMarked;
