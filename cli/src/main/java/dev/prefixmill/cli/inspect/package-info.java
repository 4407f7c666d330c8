/** Reads what a store holds, and lists the URLs to warm or purge in a cache. */
@NullMarked
package dev.prefixmill.cli.inspect;

import org.jspecify.annotations.NullMarked;
