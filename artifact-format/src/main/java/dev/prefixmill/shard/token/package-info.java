/**
 * The tokens that the job's analysis gave each entry, and the terms under which they are indexed.
 */
@NullMarked
package dev.prefixmill.shard.token;

import org.jspecify.annotations.NullMarked;
