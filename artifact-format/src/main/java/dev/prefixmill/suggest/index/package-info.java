/** What a lookup reads: the tables of a base and an overlay by context, and the rules. */
@NullMarked
package dev.prefixmill.suggest.index;

import org.jspecify.annotations.NullMarked;
