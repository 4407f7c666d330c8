package dev.prefixmill.job.analysis;

import dev.prefixmill.shard.dictionary.Dictionary.Table;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.analysis.RunVariants;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Learns the tables of a dictionary that say in which other ways a log's words are written. */
public final class FormTables {
  private FormTables() {}

  /**
   * Takes a sample of the queries and titles.
   *
   * @param texts the same as the keys, as they are written
   * @param shown those of the keys that may be shown, whose words a table may therefore have
   */
  public static Map<Table, Map<String, String>> learn(
      List<String> keys, List<String> texts, List<String> shown, Folding folding) {
    Set<Language> languages = Languages.of(keys, texts);
    String variants = HanVariants.learn(keys);
    return Map.of(
        Table.LANGUAGES, asTable(languages.stream().map(Language::key)),
        Table.UNITS, Units.table(keys, languages, folding),
        Table.VARIANTS, variants.isEmpty() ? Map.of() : Map.of(RunVariants.KEY, variants),
        Table.NUMERALS, asTable(Numerals.learn(shown, languages, folding).stream()));
  }

  /** The names of the units of measure that some keys have after a number. */
  public static Set<String> unitsIn(List<String> keys, Folding folding) {
    return Units.table(keys, Languages.of(keys, keys), folding).keySet().stream()
        .filter(name -> name.endsWith(" "))
        .map(String::strip)
        .collect(Collectors.toSet());
  }

  private static Map<String, String> asTable(Stream<String> keys) {
    return keys.collect(Collectors.toMap(key -> key, key -> ""));
  }
}
