package dev.prefixmill.job.spelling;

import java.io.Serializable;

/**
 * Something that was learned about a word or a query.
 *
 * @param instead what to put in its place; empty to leave it out
 * @param evidence a clause for {@code --explain}
 * @param isPublic whether it has passed the user floor, and so may be written into the base
 */
public record Finding(String instead, String evidence, boolean isPublic) implements Serializable {}
