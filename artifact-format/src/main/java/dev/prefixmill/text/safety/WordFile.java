package dev.prefixmill.text.safety;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A built-in list of words. Each line has a mark and then items with commas between them, and
 * {@code {a|b}} gives one item for each choice.
 */
record WordFile(List<String> lines) {
  private static final Pattern CHOICE = Pattern.compile("\\{([^}]*)}");

  static WordFile read(String resource) {
    try (InputStream in = WordFile.class.getResourceAsStream(resource)) {
      return new WordFile(
          new String(Objects.requireNonNull(in).readAllBytes(), UTF_8).lines().toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<String> items(char mark) {
    return lines.stream()
        .filter(line -> line.startsWith(mark + " "))
        .flatMap(line -> Stream.of(line.substring(2).split(", ", -1)))
        .flatMap(WordFile::expand)
        .toList();
  }

  private static Stream<String> expand(String item) {
    Matcher choice = CHOICE.matcher(item);
    if (!choice.find()) {
      return Stream.of(item);
    }
    return Stream.of(choice.group(1).split("\\|", -1))
        .flatMap(
            option ->
                expand(item.substring(0, choice.start()) + option + item.substring(choice.end())));
  }
}
