/** Follows a store's pointers, and swaps the index without disturbing its readers. */
@NullMarked
package dev.prefixmill.suggest.live;

import org.jspecify.annotations.NullMarked;
