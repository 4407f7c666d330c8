/** The file of what a base has learned about words, as Lucene FSTs that are read off heap. */
@NullMarked
package dev.prefixmill.shard.dictionary;

import org.jspecify.annotations.NullMarked;
