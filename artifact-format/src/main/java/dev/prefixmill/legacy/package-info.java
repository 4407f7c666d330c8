/** All that only the stores of formats 1 and 2 need. No other package imports it. */
@NullMarked
package dev.prefixmill.legacy;

import org.jspecify.annotations.NullMarked;
