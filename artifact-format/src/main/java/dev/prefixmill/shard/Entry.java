/** A published query: its folded key, its surface form, and its weight as stored. */
package dev.prefixmill.shard;

/** A published query: its key, the spelling that is shown, and its weight as stored. */
public record Entry(String key, String text, double weight) {}
