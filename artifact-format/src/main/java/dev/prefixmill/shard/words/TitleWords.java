package dev.prefixmill.shard.words;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import java.util.List;
import java.util.function.Consumer;

/**
 * The words of a catalogue's titles as ids, both by title and by word. Small words are left out,
 * and a word has the same postings with or without a final "s". Titles are numbered by a hash, so
 * the first of any postings are a fair sample. It is thread-safe.
 */
public final class TitleWords {
  /**
   * What the titles show about a name that ends on a word. The file holds its place in this list.
   */
  public enum Ending {
    /** Names end on "faucet" and "white". */
    CLOSES,
    /** They seldom do on "cordless", but it says something of the product. */
    MODIFIES,
    /** A unit, a bare number or a word such as "featuring" means nothing at the end. */
    DANGLES,
    /** Names end on "kit" and "set", but only the word before says what they are. */
    CLOSES_VAGUELY,
    /** It is mostly the last word of a brand. */
    CLOSES_BRAND;

    static final List<Ending> ALL = List.of(values());
  }

  final IdLists byTitle;

  /** Only a word that is its own {@link #stem} has any. */
  final IdLists postings;

  /** For each title, its head noun plus one, or 0. */
  final PackedInts heads;

  /**
   * For each title, the {@link #sketchOf} all its words together. Most titles fail this first test.
   */
  final PackedInts sketches;

  private final PackedInts stems;
  private final PackedInts headings;
  private final PackedInts unfinished;
  private final boolean sampled;

  TitleWords(Sections sections, int words) {
    heads = sections.get("heads");
    byTitle = new IdLists(sections, "titles", heads.size());
    postings = new IdLists(sections, "postings", words);
    sketches = sections.get("sketches", heads.size());
    stems = sections.get("stems", words);
    headings = sections.get("headings", words);
    unfinished = sections.get("unfinished", words);
    sampled = sections.has("sampled");
  }

  void verify(int words) {
    byTitle.verify(words);
    postings.verify(heads.size());
    for (int title = 0; title < heads.size(); title++) {
      CorruptShardException.unless(heads.get(title) <= words, "a title's head is no word");
    }
    for (int word = 0; word < words; word++) {
      CorruptShardException.unless(stems.get(word) <= word, "a stem is no word");
    }
  }

  /** Two of 64 bits, by a hash. */
  static long sketchOf(int stem) {
    int hash = stem * 0x9E3779B1;
    return 1L << (hash >>> 26) | 1L << (hash >>> 20);
  }

  /** Whether the catalogue has further titles, so that finding none here proves nothing. */
  public boolean isSample() {
    return sampled;
  }

  /** The word that stands for a word and its twin with a final "s". */
  public int stem(int word) {
    return word < 0 ? word : word - stems.getInt(word);
  }

  /** How many titles have a word. */
  public int count(int word) {
    return word < 0 ? 0 : postings.size(stem(word));
  }

  /** The sum of {@link #count(int)} over a range of words. */
  public int count(int from, int to) {
    return from == to ? 0 : Math.max(count(from), postings.start(to) - postings.start(from));
  }

  /** How many titles have a word as their head noun, as "hose" is in "Garden Hose with Reel". */
  public int headings(int word) {
    return word < 0 ? 0 : headings.getInt(stem(word));
  }

  Ending ending(int word) {
    return Ending.ALL.get(word < 0 ? 0 : Math.min(unfinished.getInt(word), Ending.ALL.size() - 1));
  }

  /**
   * Gives the words that a title has for folded text: "hi" and "fi" for "hi-fi", and so for "2x4".
   */
  public static void split(String key, Consumer<String> words) {
    for (Token word : Words.of(key)) {
      for (Token part : Words.parts(key, word)) {
        if (!FunctionWords.contains(part.term()) && !part.isUnspaced()) {
          words.accept(part.term());
        }
      }
    }
  }
}
