/**
 * The shard file: writing it, opening it and checking it. The layout is in
 * docs/reference/format.md.
 */
@NullMarked
package dev.prefixmill.shard;

import org.jspecify.annotations.NullMarked;
