/**
 * All that only the stores of formats 1 and 2 need. No other package imports it.
 *
 * <p>Their shards lack {@code top.ranks}, and have another infix index. It is the lexicon {@code
 * words}, with postings laid out as docs/reference/format.md says for {@code sounds}. A term is a
 * word and a space, and only a dot joins two digits into one word. The first word of a key has no
 * posting, because the keys' trie finds it.
 *
 * <p>In format 2, tokens have terms too. One is {@code =} and the term of a token of kind 0 to 2;
 * for a later word in a run without spaces, that is two characters from its start, or three if the
 * first is not Han. Another is {@code ~} and the first 10 characters of the key's reading, of its
 * initials, or of a later word's reading. Each ends with a space.
 *
 * <p>The section {@code signatures}, which a file of phrases lacks, has a number for each entry. A
 * word's hash starts at 0, and takes in each code point {@code c} and then a space, in 32 bits with
 * {@code K = 0x9E3779B1}:
 *
 * <pre>{@code
 * m = (h + c) * K
 * h = (m ^ m >> 15) * K
 * }</pre>
 *
 * <p>Bit {@code h * W >> 32}, a product of 64 bits, is set after each of the first {@code P} code
 * points and after the space. Without tokens, {@code W} is 32 and {@code P} is 2. With them, {@code
 * W} is 56 and {@code P} is 3, the terms of kinds 0 to 2 set bits as words do, and each character
 * of a script without spaces sets the two bits that it would as a word.
 *
 * <p>A base of format 2 has phrases but no evidence. It completes from a phrase that has the word
 * before, or from a title, and otherwise only finishes a word that is all but typed.
 */
@NullMarked
package dev.prefixmill.legacy;

import org.jspecify.annotations.NullMarked;
