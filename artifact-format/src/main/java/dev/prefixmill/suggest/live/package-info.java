/** Watches a store's pointers, and hot-swaps the index without blocking its readers. */
@NullMarked
package dev.prefixmill.suggest.live;

import org.jspecify.annotations.NullMarked;
