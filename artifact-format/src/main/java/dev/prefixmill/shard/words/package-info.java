/** Words as numbers: how they are used, and which of them occur together in a query or a title. */
@NullMarked
package dev.prefixmill.shard.words;

import org.jspecify.annotations.NullMarked;
