/**
 * Writes, opens and verifies shard files. The manual's page on the shard format gives the byte
 * layout.
 */
@NullMarked
package dev.prefixmill.shard;

import org.jspecify.annotations.NullMarked;
