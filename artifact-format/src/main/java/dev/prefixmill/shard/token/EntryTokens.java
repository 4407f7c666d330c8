package dev.prefixmill.shard.token;

import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Token;
import java.util.Arrays;

/**
 * One entry's key, its words and its stored tokens, decoded into reusable arrays. Offsets are in
 * bytes. {@link #bytes} has the key first, and then each term that is not a part of it.
 */
public final class EntryTokens {
  private static final int FIELDS = 4;

  private final int[] bounds = new int[2 * WordTokenizer.MAX_WORDS];
  private byte[] bytes = new byte[2 * SurfaceForm.MAX_KEY_BYTES];
  private Token.Kind[] kinds = new Token.Kind[64];
  private int[] fields = new int[FIELDS * kinds.length];
  private int keyLength;
  private int used;
  private int size;
  private int words;

  /** Starts afresh with a key, each word of which becomes a part. */
  public void setKey(byte[] key, int from, int to) {
    keyLength = to - from;
    System.arraycopy(key, from, bytes, 0, keyLength);
    used = keyLength;
    size = 0;
    for (int word = 0, count = WordTokenizer.split(bytes, 0, keyLength, bounds);
        word < count;
        word++) {
      addPart(bounds[2 * word], bounds[2 * word + 1]);
    }
    words = size;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int keyLength() {
    return keyLength;
  }

  public int size() {
    return size;
  }

  /** Whether a token is one that the job stored, and not just a word of the key. */
  public boolean isStored(int token) {
    return token >= words;
  }

  public Token.Kind kind(int token) {
    return kinds[token];
  }

  public int from(int token) {
    return fields[FIELDS * token];
  }

  public int to(int token) {
    return fields[FIELDS * token + 1];
  }

  public int termFrom(int token) {
    return fields[FIELDS * token + 2];
  }

  public int termLength(int token) {
    return fields[FIELDS * token + 3];
  }

  /** How many bytes a token's term has in common with a text from an offset on. */
  public int shared(int token, byte[] text, int from) {
    int shared = 0;
    int most = Math.min(termLength(token), text.length - from);
    for (int at = termFrom(token); shared < most && bytes[at + shared] == text[from + shared]; ) {
      shared++;
    }
    return shared;
  }

  /** Whether a token writes a run without spaces in other characters, one for each. */
  public boolean respellsRun(int token) {
    return kinds[token] == Token.Kind.FORM
        && termLength(token) == to(token) - from(token)
        && WordTokenizer.isUnspaced(Utf8.codePointAt(bytes, from(token)))
        && WordTokenizer.isUnspaced(Utf8.codePointAt(bytes, termFrom(token)));
  }

  /** Writes each such token over its span of the key, and returns whether there was one. */
  public boolean respellRuns() {
    boolean found = false;
    for (int token = words; token < size; token++) {
      if (respellsRun(token)) {
        System.arraycopy(bytes, termFrom(token), bytes, from(token), termLength(token));
        found = true;
      }
    }
    return found;
  }

  void addPart(int from, int to) {
    append(Token.Kind.PART, from, to, from, to - from);
  }

  /** Adds a token whose term starts with some bytes of its span. */
  void add(Token.Kind kind, int from, int to, int kept) {
    append(kind, from, to, used, 0);
    for (int i = 0; i < kept; i++) {
      extendTerm(bytes[from + i]);
    }
  }

  void extendTerm(byte next) {
    if (used == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * used);
    }
    bytes[used++] = next;
    fields[FIELDS * size - 1]++;
  }

  private void append(Token.Kind kind, int from, int to, int termFrom, int termLength) {
    if (size == kinds.length) {
      kinds = Arrays.copyOf(kinds, 2 * size);
      fields = Arrays.copyOf(fields, 2 * FIELDS * size);
    }
    kinds[size] = kind;
    int at = FIELDS * size++;
    fields[at] = from;
    fields[at + 1] = to;
    fields[at + 2] = termFrom;
    fields[at + 3] = termLength;
  }
}
