/**
 * The backend of the route command, which scatters a lookup to shard servers and merges their
 * candidates. Messages, metrics and the status call a shard server a "part".
 */
@NullMarked
package dev.prefixmill.server.scattergather;

import org.jspecify.annotations.NullMarked;
