package dev.prefixmill.shard;

/**
 * A row of a catalogue, without its title. An absent id, link or picture is empty.
 *
 * @param weight its rank among the items that match, highest first
 */
public record Item(String id, String url, String image, double weight) {}
