/** A published query: its folded key, its surface form, and its weight as stored. */
package dev.prefixmill.shard;

public record Entry(String key, String text, double weight) {}
