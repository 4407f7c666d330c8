/**
 * The lookup that every command and server shares. It merges shards, layers, contexts and rules
 * into a top-k list.
 */
@NullMarked
package dev.prefixmill.suggest;

import org.jspecify.annotations.NullMarked;
