package dev.prefixmill.text.analysis;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Passes one word at a time through a chain of Lucene's token filters. It is not thread-safe. */
final class TermFilter {
  /** The start of the chain, whose one term is set from outside. */
  private static final class OneTerm extends TokenStream {
    final CharTermAttribute term = addAttribute(CharTermAttribute.class);

    @Override
    public boolean incrementToken() {
      return true;
    }
  }

  private final OneTerm source = new OneTerm();
  private final TokenStream chain;

  /** No filter may keep anything from one term to the next. */
  TermFilter(UnaryOperator<TokenStream> filters) {
    chain = filters.apply(source);
  }

  String apply(String word) {
    source.term.setEmpty().append(word);
    try {
      return chain.incrementToken() ? source.term.toString() : word;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
