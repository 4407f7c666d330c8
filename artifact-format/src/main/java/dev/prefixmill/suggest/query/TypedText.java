package dev.prefixmill.suggest.query;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.token.EntryTokens;
import dev.prefixmill.shard.token.TokenLists;
import dev.prefixmill.shard.words.Term;
import dev.prefixmill.shard.words.WordQuery;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.FormRules;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The folded text of one lookup. Its words and their forms are worked out once, and only if a
 * source asks for them. An instance is reused, and is not thread-safe.
 */
public final class TypedText {
  private final byte[] key = new byte[Folding.BUFFER_BYTES];
  private final InfixMatcher infix = new InfixMatcher(key);
  private final EntryTokens tokens = new EntryTokens();
  private final AlternativeMatcher alternatives = new AlternativeMatcher(tokens);
  private final ReadingMatcher reading = new ReadingMatcher(tokens);
  private final ClauseParser parser = new ClauseParser();
  private String text = "";
  private int length;
  private int utf16Length;
  private boolean isSplit;
  private boolean knowsAccents;
  private @Nullable TypedAccents accents;
  private @Nullable String keyText;
  private @Nullable WordQuery query;

  /** Folds the typed text. Returns false if the result would be longer than any key. */
  public boolean set(String typed, Folding folding) {
    text = typed;
    setLength(folding.fold(typed, key, null));
    return length >= 0;
  }

  /** The same for text that is folded already, and must not lose its accents now. */
  public boolean setFolded(String folded) {
    return set(folded, Folding.WITH_ACCENTS);
  }

  /** Takes some bytes of another folded text. */
  public void setPart(TypedText whole, int from, int to) {
    System.arraycopy(whole.key, from, key, 0, to - from);
    setLength(to - from);
  }

  private void setLength(int bytes) {
    length = bytes;
    utf16Length = -1;
    isSplit = false;
    knowsAccents = false;
    keyText = null;
    query = null;
  }

  /** Sets the rules by which the typed words get their other forms. */
  public void setRules(FormRules rules) {
    if (rules != parser.rules) {
      parser.use(rules);
    }
  }

  /** The text before folding. */
  public String text() {
    return text;
  }

  /** The folded text, with a trailing space if one was typed, and spare bytes after it. */
  public byte[] key() {
    return key;
  }

  public String keyText() {
    if (keyText == null) {
      keyText = Utf8.string(key, 0, length);
    }
    return keyText;
  }

  public int length() {
    return length;
  }

  /** The folded text's length in UTF-16 units. */
  public int utf16Length() {
    if (utf16Length < 0) {
      utf16Length = Utf8.utf16Length(key, 0, length);
    }
    return utf16Length;
  }

  /** Null unless some were typed. */
  public @Nullable TypedAccents accents() {
    if (!knowsAccents) {
      accents = TypedAccents.of(text);
      knowsAccents = true;
    }
    return accents;
  }

  public boolean isSpacedAscii() {
    return keyText().length() == length && keyText().indexOf(' ') > 0;
  }

  public boolean hasDigit() {
    int at = 0;
    while (at < length && !WordTokenizer.isDigit(key[at])) {
      at++;
    }
    return at < length;
  }

  public boolean endsWithSpace() {
    return length > 0 && key[length - 1] == ' ';
  }

  /** The words as they were typed. */
  public InfixMatcher words() {
    if (!isSplit) {
      infix.split(length);
      isSplit = true;
    }
    return infix;
  }

  /** The words with their other forms. There must be a word. */
  public WordQuery query() {
    if (query == null) {
      List<Clause> clauses = parser.parse(keyText(), text);
      alternatives.set(clauses);
      List<WordQuery.Word> words = new ArrayList<>(words().count());
      for (int next = 0; next < clauses.size(); ) {
        Term typed = infix.term(words.size(), clauses.get(next).typed());
        List<List<Term>> parts = new ArrayList<>(1);
        do {
          Clause clause = clauses.get(next++);
          if (!clause.optional()) {
            parts.add(clause.allTerms());
          }
        } while (next < clauses.size() && clauses.get(next).glued());
        words.add(new WordQuery.Word(typed, parts, clauses.get(next - 1).joined() != null));
      }
      query = new WordQuery(words, false, List.of());
    }
    return query;
  }

  /**
   * Narrows the {@link #query} to the titles with one of some heads, or with none widens it again.
   */
  public void requireHeads(List<Term> heads) {
    query = new WordQuery(query().words(), false, heads);
  }

  /** Prepares for {@link #matchReading}. Returns null if the text cannot be a reading. */
  public @Nullable ReadingMatcher asReading() {
    return reading.prepare(keyText(), text) ? reading : null;
  }

  /** The ranges of a decoded key that the {@link #query} matches by forms, or null if it fails. */
  public @Nullable List<Integer> matchForms(
      TopKTable table, int entry, byte[] decoded, int from, int to) {
    return readTokens(table, entry, decoded, from, to, false) ? alternatives.match() : null;
  }

  /** The range of a decoded key that the text spells, or null. */
  public @Nullable List<Integer> matchReading(
      TopKTable table, int entry, byte[] decoded, int from, int to) {
    return readTokens(table, entry, decoded, from, to, true) ? reading.match() : null;
  }

  private boolean readTokens(
      TopKTable table, int entry, byte[] decoded, int from, int to, boolean withReadings) {
    TokenLists lists = table.tokens();
    if (lists != null) {
      tokens.setKey(decoded, from, to);
      lists.read(entry, withReadings, tokens);
    }
    return lists != null;
  }
}
