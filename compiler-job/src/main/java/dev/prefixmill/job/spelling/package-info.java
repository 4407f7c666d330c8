/** Learns from the words of a log which are misspelled or half typed, and how each is written. */
@NullMarked
package dev.prefixmill.job.spelling;

import org.jspecify.annotations.NullMarked;
