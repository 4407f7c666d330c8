package dev.prefixmill.job.analysis;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.filter.ListFile;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads synonyms in Solr's format. A line is a group, {@code couch, sofa}, or goes one way, {@code
 * st => street, saint}. A backslash makes the next character plain, and a line that starts with #
 * is a comment.
 */
public final class SynonymFile {
  private static final int MAX_RULES = 500_000;
  private static final int MAX_PER_LINE = 100;
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");
  private static final Pattern OTHER_SEPARATOR = Pattern.compile("[\t;|=]|->");

  private SynonymFile() {}

  public static List<Synonyms.Rule> read(Path file) {
    List<Synonyms.Rule> rules = new ArrayList<>();
    int number = 0;
    for (String raw : ListFile.lines(file)) {
      number++;
      String line = SurfaceForm.clean(raw);
      try {
        if (!line.isEmpty() && !line.startsWith("#")) {
          addRules(line, raw, rules);
        }
      } catch (Failure problem) {
        throw new Failure(
            "line %d of %s %s".formatted(number, file, problem.getMessage()), problem);
      }
    }
    return rules;
  }

  private static void addRules(String line, String raw, List<Synonyms.Rule> rules) {
    List<String> sides = split(line, "=>");
    if (sides.size() > 2) {
      throw new Failure("has more than one '=>'; put each rule on a line of its own");
    }
    List<String> typed = texts(sides.get(0));
    List<String> found = texts(sides.get(sides.size() - 1));
    if (sides.size() == 1 && typed.size() == 1 && OTHER_SEPARATOR.matcher(raw.strip()).find()) {
      throw new Failure("has no comma and no '=>'; write a group as 'couch, sofa'");
    }
    // Repeats make no pairs, so the limit on pairs would not bound the work of comparing them.
    Set<String> others = new LinkedHashSet<>(found);
    for (String each : new LinkedHashSet<>(typed)) {
      others.stream()
          .filter(other -> !other.equals(each))
          .forEach(other -> rules.add(new Synonyms.Rule(each, other)));
    }
    if (rules.size() > MAX_RULES) {
      throw new Failure(
          "takes the file past 500,000 pairs of synonyms, which is the limit; shorten it");
    }
  }

  private static List<String> texts(String side) {
    List<String> texts =
        split(side, ",").stream()
            .map(text -> ESCAPE.matcher(text).replaceAll("$1").strip())
            .filter(text -> !text.isEmpty())
            .toList();
    if (texts.isEmpty()) {
      throw new Failure("has a side with no words; write a rule as 'st => street'");
    }
    if (texts.size() > MAX_PER_LINE) {
      throw new Failure("has more than " + MAX_PER_LINE + " synonyms on a side; split it");
    }
    if (!texts.stream().allMatch(text -> SurfaceForm.fits(text, Folding.WITH_ACCENTS.key(text)))) {
      throw new Failure(
          "has a synonym that no query could be; give 1 to "
              + SurfaceForm.MAX_CHARACTERS
              + " characters");
    }
    return texts;
  }

  /** Splits at each separator that no backslash stands before, and keeps the backslashes. */
  private static List<String> split(String text, String separator) {
    List<String> pieces = new ArrayList<>();
    int from = 0;
    for (int at = 0; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
      if (text.startsWith(separator, at)) {
        pieces.add(text.substring(from, at));
        from = at + separator.length();
      }
    }
    pieces.add(text.substring(from));
    return pieces;
  }
}
