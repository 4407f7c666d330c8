/** Compares lookups with Lucene's suggesters: speed, size, and recall on misspelled queries. */
@NullMarked
package dev.prefixmill.bench.lookup;

import org.jspecify.annotations.NullMarked;
