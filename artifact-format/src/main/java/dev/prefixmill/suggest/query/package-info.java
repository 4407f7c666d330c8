/** Analyses typed text once, and defines what it means for a key to have its words. */
@NullMarked
package dev.prefixmill.suggest.query;

import org.jspecify.annotations.NullMarked;
