/** Reads the entries of one table best first. */
@NullMarked
package dev.prefixmill.shard.search;

import org.jspecify.annotations.NullMarked;
