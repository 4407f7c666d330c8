package dev.prefixmill.job.privacy;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.MurmurHash3;
import org.jspecify.annotations.Nullable;

/**
 * The numbers and codes of a catalogue that could be taken for personal data or a secret. A site
 * publishes them itself, so they are neither. People type a code with other separators than the
 * catalogue has, so each is kept as a hash of its letters and digits.
 */
public final class CatalogCodes implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final CatalogCodes NONE = new CatalogCodes(new long[0]);

  /** A number so long may look like a phone's in some other grouping. */
  private static final int LEAST_DIGITS = 8;

  private static final int LONGEST_CODE = 64;
  private static final Pattern RUN = Pattern.compile("[A-Za-z\\p{Nd}]++");
  private static final Pattern TOKEN = Pattern.compile("[^ ,;()\\[\\]]++");

  /** Stands for a code, so that the numbers on its two sides do not join. */
  private static final String GAP = " ; ";

  private final long[] sortedHashes;

  private CatalogCodes(long[] sortedHashes) {
    this.sortedHashes = sortedHashes;
  }

  /** Takes results of {@link #hashesIn}, in any order. */
  public static CatalogCodes of(LongStream hashes) {
    return new CatalogCodes(hashes.sorted().toArray());
  }

  /** Reads the result of {@link #toBytes}, of which null stands for no codes. */
  public static CatalogCodes fromBytes(byte @Nullable [] bytes) {
    if (bytes == null) {
      return NONE;
    }
    long[] hashes = new long[bytes.length / Long.BYTES];
    ByteBuffer.wrap(bytes).asLongBuffer().get(hashes);
    return new CatalogCodes(hashes);
  }

  /**
   * The codes of one item: its ids, and the words of its title. A title may also give a number to
   * call, and then none of its words is a code.
   */
  public static LongStream hashesIn(String title, Stream<String> ids) {
    Stream<String> words =
        PersonalData.hasPhoneLabel(Folding.WITHOUT_ACCENTS.key(title))
            ? Stream.empty()
            : TOKEN.matcher(title).results().map(MatchResult::group);
    return Stream.concat(ids, words)
        .filter(CatalogCodes::needsVouching)
        .mapToLong(code -> hash(bare(code)));
  }

  public boolean isEmpty() {
    return sortedHashes.length == 0;
  }

  /** The hashes in rising order, each in eight bytes with the highest first. */
  public byte[] toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(sortedHashes.length * Long.BYTES);
    bytes.asLongBuffer().put(sortedHashes);
    return bytes.array();
  }

  /** What a text holds apart from these codes, or null if that is not private. */
  public @Nullable PrivateText privateIn(String text, String key) {
    PrivateText found = PrivateText.in(text, key);
    if (found == null || isEmpty()) {
      return found;
    }
    return PrivateText.in(withoutCodes(text));
  }

  /** A code that an address or a link is made of stays, so that those are still recognised. */
  private String withoutCodes(String text) {
    if (text.contains("@") || text.contains("=")) {
      return text;
    }
    MatchResult[] runs = RUN.matcher(text).results().toArray(MatchResult[]::new);
    StringBuilder rest = new StringBuilder();
    int copied = 0;
    for (int first = 0; first < runs.length; first++) {
      int last = lastRunOfCode(runs, first);
      if (last >= 0 && runs[first].start() >= copied) {
        rest.append(text, copied, runs[first].start()).append(GAP);
        copied = runs[last].end();
      }
    }
    return rest.append(text, copied, text.length()).toString();
  }

  /** Where the longest code that starts with a run ends, or -1. */
  private int lastRunOfCode(MatchResult[] runs, int first) {
    int last = -1;
    StringBuilder code = new StringBuilder();
    for (int at = first; at < runs.length && code.length() < LONGEST_CODE; at++) {
      code.append(bare(runs[at].group()));
      last = Arrays.binarySearch(sortedHashes, hash(code.toString())) >= 0 ? at : last;
    }
    return last;
  }

  private static boolean needsVouching(String code) {
    long digits = code.chars().filter(Character::isDigit).count();
    return digits > 0
        && code.length() >= LEAST_DIGITS
        && code.length() <= LONGEST_CODE
        && (digits >= LEAST_DIGITS
            || PrivateText.in(code) != null
            || PrivateText.in(bare(code)) != null);
  }

  private static String bare(String code) {
    StringBuilder bare = new StringBuilder();
    Folding.WITHOUT_ACCENTS
        .key(code)
        .chars()
        .filter(c -> (c >= 'a' && c <= 'z') || WordTokenizer.isDigit(c))
        .forEach(bare::appendCodePoint);
    return bare.toString();
  }

  /** Bases hold these, so it must never change. */
  private static long hash(String bare) {
    return MurmurHash3.hash128x64(Utf8.bytes(bare))[0];
  }
}
