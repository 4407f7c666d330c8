/** Measures the cost of checking text against a blocklist. */
@NullMarked
package dev.prefixmill.bench.safety;

import org.jspecify.annotations.NullMarked;
