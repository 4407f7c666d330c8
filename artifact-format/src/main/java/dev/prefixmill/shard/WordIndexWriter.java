package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.shard.token.TokenListsWriter;
import dev.prefixmill.shard.token.TokenTerms;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Token;
import java.io.IOException;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * Writes the index of a table's words and tokens, and the signature of each entry. A word at the
 * start of its key gets no posting, because a prefix search of the keys already finds it.
 */
final class WordIndexWriter {
  private final boolean indexesWords;
  private final TokenListsWriter tokenLists = new TokenListsWriter();

  /** For each analyzed entry, its {@link TokenTerms} with a space after each. */
  private final TextList tokenTerms = new TextList();

  private final LongStream.Builder tokenSignatures = LongStream.builder();
  private boolean hasReadings;

  /** Without the words, only the tokens are indexed. */
  WordIndexWriter(boolean indexesWords) {
    this.indexesWords = indexesWords;
  }

  /** Either every entry is given its tokens, in key order, or none is. */
  void addTokens(String key, List<Token> tokens) {
    tokenLists.add(key, tokens);
    byte[] terms =
        Utf8.bytes(
            tokens.isEmpty()
                ? ""
                : TokenTerms.of(key, tokens).stream()
                    .map(term -> term + ' ')
                    .collect(Collectors.joining()));
    tokenTerms.add(terms, 0, terms.length);
    long signature = 0;
    hasReadings |= WordTokenizer.hasUnspaced(key);
    for (Token token : tokens) {
      hasReadings |= token.kind().isReading();
      if (!token.kind().isReading()) {
        byte[] term = Utf8.bytes(token.term());
        signature |= WordSignature.WIDE.of(term, 0, term.length, true);
      }
    }
    tokenSignatures.add(signature);
  }

  boolean hasTokens() {
    return tokenTerms.size() > 0;
  }

  void write(ContainerWriter out, TextList keys, int[] bestFirst, IntToLongFunction priorities)
      throws IOException {
    TermIndexWriter index = new TermIndexWriter();
    long[] signatures = hasTokens() ? tokenSignatures.build().toArray() : new long[keys.size()];
    int[] bounds = new int[2 * WordTokenizer.MAX_WORDS];
    byte[] term = new byte[Lexicon.MAX_ENTRY_BYTES];
    byte[] bytes = keys.bytes();
    WordSignature scheme = hasTokens() ? WordSignature.WIDE : WordSignature.NARROW;
    for (int entry : bestFirst) {
      int count =
          indexesWords ? WordTokenizer.split(bytes, keys.start(entry), keys.end(entry), bounds) : 0;
      for (int word = 0; word < count; word++) {
        int from = bounds[2 * word];
        int length = bounds[2 * word + 1] - from;
        signatures[entry] |= scheme.of(bytes, from, from + length, true);
        if (from > keys.start(entry)) {
          System.arraycopy(bytes, from, term, 0, length);
          term[length] = ' ';
          index.add(term, 0, length + 1, entry);
        }
      }
      if (hasTokens()) {
        addTokenTerms(index, entry);
      }
    }
    index.write(out, "words", priorities);
    if (indexesWords) {
      out.write("signatures", keys.size(), entry -> signatures[entry]);
    }
    if (hasTokens()) {
      tokenLists.write(out);
    }
    if (hasReadings) {
      out.write("readings", new byte[0]);
    }
  }

  private void addTokenTerms(TermIndexWriter index, int entry) {
    byte[] terms = tokenTerms.bytes();
    for (int from = tokenTerms.start(entry), at = from; at < tokenTerms.end(entry); at++) {
      if (terms[at] == ' ') {
        index.add(terms, from, at + 1, entry);
        from = at + 1;
      }
    }
  }
}
