/** Finds what texts lead to: the items and categories of a query, and the item of a code. */
@NullMarked
package dev.prefixmill.job.link;

import org.jspecify.annotations.NullMarked;
