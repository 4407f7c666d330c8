/** Counts the words and phrases of queries and titles, from which a lookup composes. */
@NullMarked
package dev.prefixmill.job.phrase;

import org.jspecify.annotations.NullMarked;
