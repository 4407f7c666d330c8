package dev.prefixmill.store;

import java.io.Serializable;

/**
 * A region, language or department that has its own ranked list of queries.
 *
 * @param key the folded name, or "" for the global list
 * @param weight in a base, the total weight of the list; in an overlay, the total of the base that
 *     its weights were scaled to
 */
public record Context(String key, String name, double weight) implements Serializable {}
