package dev.prefixmill.job.analysis;

import com.ibm.icu.text.MeasureFormat;
import com.ibm.icu.util.Measure;
import com.ibm.icu.util.MeasureUnit;
import com.ibm.icu.util.ULocale;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.analysis.FormRules;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The names of the units of measure, from ICU. The name that a log uses most for a unit stands for
 * the others, so that most texts need no token.
 */
final class Units {
  private static final List<MeasureUnit> ALL =
      List.of(
          MeasureUnit.INCH,
          MeasureUnit.FOOT,
          MeasureUnit.YARD,
          MeasureUnit.MILLIMETER,
          MeasureUnit.CENTIMETER,
          MeasureUnit.METER,
          MeasureUnit.KILOMETER,
          MeasureUnit.OUNCE,
          MeasureUnit.POUND,
          MeasureUnit.MILLIGRAM,
          MeasureUnit.GRAM,
          MeasureUnit.KILOGRAM,
          MeasureUnit.QUART,
          MeasureUnit.GALLON,
          MeasureUnit.MILLILITER,
          MeasureUnit.LITER,
          MeasureUnit.VOLT,
          MeasureUnit.AMPERE,
          MeasureUnit.WATT,
          MeasureUnit.KILOWATT,
          MeasureUnit.HORSEPOWER,
          MeasureUnit.MEGABYTE,
          MeasureUnit.GIGABYTE,
          MeasureUnit.TERABYTE);

  private Units() {}

  /** The table that {@link FormRules} reads, for the units that some keys have after a number. */
  static Map<String, String> table(List<String> keys, Set<Language> languages, Folding folding) {
    Map<String, Integer> uses = new HashMap<>();
    for (String key : keys) {
      List<Token> leaves = Numbers.hasDigit(key) ? Numbers.leavesOf(key) : List.of();
      for (int i = 0; i < leaves.size(); i++) {
        Token name = nameAfter(key, leaves, i);
        if (name != null) {
          uses.merge(name.term(), 1, Integer::sum);
        }
      }
    }
    Map<String, Set<String>> usualByStart = new HashMap<>();
    for (Set<String> names : uses.isEmpty() ? List.<Set<String>>of() : names(languages, folding)) {
      String usual =
          Collections.max(names, Comparator.comparing(name -> uses.getOrDefault(name, 0)));
      for (String name : uses.containsKey(usual) ? names : Set.<String>of()) {
        usualByStart.putIfAbsent(name + ' ', Set.of(usual));
        for (int end = 1; end <= name.length(); end++) {
          if (!usual.startsWith(name.substring(0, end))) {
            usualByStart
                .computeIfAbsent(name.substring(0, end), unused -> new TreeSet<>())
                .add(usual);
          }
        }
      }
    }
    Map<String, String> table = new HashMap<>();
    usualByStart.forEach((start, usual) -> table.put(start, String.join(" ", usual)));
    return table;
  }

  /** What may name the unit of a number: the sign for inches or feet, or else the next word. */
  static @Nullable Token nameAfter(String key, List<Token> leaves, int number) {
    Token word = leaves.get(number);
    int at = word.to();
    if (!Numbers.isNumber(word) || at == key.length()) {
      return null;
    }
    if (key.startsWith("''", at)) {
      return new Token(Token.Kind.FORM, at, at + 2, "in");
    }
    char sign = key.charAt(at);
    if ((sign == '"' || sign == '\'')
        && !key.startsWith(String.valueOf(sign))
        && !key.contains(" " + sign)) {
      return new Token(Token.Kind.FORM, at, at + 1, sign == '"' ? "in" : "ft");
    }
    return number + 1 < leaves.size() && leaves.get(number + 1).from() <= at + 1
        ? leaves.get(number + 1)
        : null;
  }

  private static List<Set<String>> names(Set<Language> languages, Folding folding) {
    List<ULocale> locales = new ArrayList<>(Languages.ofNumbers(languages));
    locales.add(ULocale.UK);
    List<Set<String>> all = new ArrayList<>();
    for (MeasureUnit unit : ALL) {
      Set<String> names = new TreeSet<>();
      for (ULocale locale : locales) {
        for (var width :
            List.of(
                MeasureFormat.FormatWidth.WIDE,
                MeasureFormat.FormatWidth.SHORT,
                MeasureFormat.FormatWidth.NARROW)) {
          for (int count = 1; count <= 2; count++) {
            String written =
                MeasureFormat.getInstance(locale, width).format(new Measure(count, unit));
            names.add(Tokens.word(folding.key(written).replaceFirst("^\\d ?", "")));
          }
        }
      }
      // People write "lbs", which ICU does not, and "a" is seldom an ampere.
      names.addAll(unit.equals(MeasureUnit.POUND) ? List.of("lbs") : List.of());
      names.removeIf(name -> name.isEmpty() || !Tokens.isAlphabetic(name) || name.equals("a"));
      all.add(names);
    }
    return all;
  }
}
