/** Reads a catalogue, and builds its items into a base. */
@NullMarked
package dev.prefixmill.job.catalog;

import org.jspecify.annotations.NullMarked;
