/**
 * A sorted, compressed dictionary of texts, with a trie that maps each prefix to a range of them.
 */
@NullMarked
package dev.prefixmill.shard.lexicon;

import org.jspecify.annotations.NullMarked;
