/** Reads the entries of one table best first, and finds what a text is linked to. */
@NullMarked
package dev.prefixmill.shard.search;

import org.jspecify.annotations.NullMarked;
