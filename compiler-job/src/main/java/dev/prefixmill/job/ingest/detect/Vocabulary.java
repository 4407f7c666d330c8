package dev.prefixmill.job.ingest.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The names in {@code vocabulary.txt}, by section. That file describes its layout. */
public final class Vocabulary {
  private static final Map<String, List<String>> SECTIONS = load();

  private Vocabulary() {}

  /** The names of a section in their order, or none if there is no such section. */
  static List<String> names(String section) {
    return SECTIONS.getOrDefault(section, List.of());
  }

  /** The same as headings are compared. */
  public static Set<String> headings(String section) {
    return names(section).stream()
        .map(ColumnNames::normalize)
        .collect(Collectors.toUnmodifiableSet());
  }

  private static Map<String, List<String>> load() {
    Map<String, List<String>> sections = new HashMap<>();
    try (InputStream in = Vocabulary.class.getResourceAsStream("vocabulary.txt")) {
      List<String> names = new ArrayList<>();
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        if (line.startsWith("[")) {
          names =
              sections.computeIfAbsent(
                  line.substring(1, line.length() - 1), name -> new ArrayList<>());
        } else if (!line.isEmpty() && !line.startsWith("#")) {
          names.addAll(List.of(line.substring(line.indexOf(": ") + 2).split(", ", -1)));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return sections;
  }
}
