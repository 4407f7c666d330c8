/** The model that says how likely a row is to be what the visitor means, and its features. */
@NullMarked
package dev.prefixmill.suggest.rank;

import org.jspecify.annotations.NullMarked;
