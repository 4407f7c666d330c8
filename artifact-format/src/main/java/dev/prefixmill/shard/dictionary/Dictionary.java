package dev.prefixmill.shard.dictionary;

import dev.prefixmill.shard.pack.Container;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.analysis.FormRules;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.util.fst.ByteSequenceOutputs;
import org.apache.lucene.util.fst.PositiveIntOutputs;

/**
 * What a base has learned about words, read in place. Every key in it has passed the user floor or
 * is from the catalogue. It is thread-safe, and valid for as long as its buffer stays mapped.
 */
public final class Dictionary {
  /** The maps from text to text. A section of the file has the name of each, in lower case. */
  public enum Table {
    /** As {@link dev.prefixmill.text.spelling.Corrections} reads them. */
    CORRECTIONS,
    /** From a word to how it is shown, where that is not its key. */
    FORMS,
    /** From a query to its commoner twin, or to nothing if it is left out as debris. */
    QUERIES,
    /** From a query to the factor by which its weight was lowered for variety. */
    VARIETY,
    /** From a key of another table to the evidence for it, in words. */
    EVIDENCE,
    /** From a compound to its words, with spaces between. */
    COMPOUNDS,
    /** From the words of a query to their synonyms, with tabs between. */
    SYNONYMS,
    /** Has the key of each {@link dev.prefixmill.text.analysis.Language} of the log. */
    LANGUAGES,

    /** As {@link FormRules} reads them. */
    UNITS,

    /** Has the one key {@link dev.prefixmill.text.analysis.RunVariants#KEY}. */
    VARIANTS,

    /** Has the evidence for where a word such as "v" or "one" is a number. */
    NUMERALS,

    /** From a query to the factor by which picks lifted its weight. */
    PICKS;

    String section() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static final String VOCABULARY = "vocabulary";
  static final String SEARCHES = "searches";
  static final String FILTER = "filter";
  static final String LETTERS = "letters";

  private final int crc32c;
  private final FormRules formRules;
  private final Vocabulary vocabulary;
  private final Map<Table, TextMap> tables;

  private Dictionary(int crc32c, Vocabulary vocabulary, Map<Table, TextMap> tables) {
    this.crc32c = crc32c;
    this.vocabulary = vocabulary;
    this.tables = tables;
    formRules =
        new FormRules(
            table(Table.LANGUAGES)::get, table(Table.UNITS)::get, table(Table.VARIANTS)::get);
  }

  /**
   * Checks a file's magic, checksum and directory.
   *
   * @param name what to call the file in errors
   */
  public static Dictionary open(String name, ByteBuffer file) {
    try {
      Container container = Container.open(file);
      Sections sections = container.tables().getOrDefault("", Sections.NONE);
      Map<Table, TextMap> tables = new EnumMap<>(Table.class);
      for (Table table : Table.values()) {
        tables.put(
            table,
            new TextMap(
                MappedFst.open(sections, table.section(), ByteSequenceOutputs.getSingleton())));
      }
      Vocabulary words =
          new Vocabulary(
              MappedFst.open(sections, VOCABULARY, PositiveIntOutputs.getSingleton()),
              new StartFilter(sections.get(FILTER), sections.get(LETTERS)),
              sections.get(SEARCHES, 1).get(0));
      return new Dictionary(container.crc32c(), words, tables);
    } catch (CorruptShardException | BufferUnderflowException e) {
      throw CorruptShardException.in(name, e);
    }
  }

  public int crc32c() {
    return crc32c;
  }

  public FormRules formRules() {
    return formRules;
  }

  public Vocabulary vocabulary() {
    return vocabulary;
  }

  public TextMap table(Table table) {
    return Objects.requireNonNull(tables.get(table));
  }
}
