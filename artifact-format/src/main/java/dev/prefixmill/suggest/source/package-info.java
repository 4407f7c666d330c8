/** The sources that propose published queries and items, best first. */
@NullMarked
package dev.prefixmill.suggest.source;

import org.jspecify.annotations.NullMarked;
