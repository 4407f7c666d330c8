/**
 * Text analysis: folding, tokenizing, phonetic codes, near-duplicates, blocklists and personal
 * data.
 */
@NullMarked
package dev.prefixmill.text;

import org.jspecify.annotations.NullMarked;
