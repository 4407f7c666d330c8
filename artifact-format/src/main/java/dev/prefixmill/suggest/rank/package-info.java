/** The order of a list: the collector that keeps the top k, and the model of likelihoods. */
@NullMarked
package dev.prefixmill.suggest.rank;

import org.jspecify.annotations.NullMarked;
