package dev.prefixmill.cli.file;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Block;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.RulesEditor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * A file that holds all the rules.
 *
 * @param asOf when the rules that it started from were published, or else when it was last saved
 */
public record RulesToml(Rules rules, Instant asOf) {
  private static final String HEADING = "# Exported from the rules of ";
  private static final List<String> BLOCK_KEYS = List.of("text", "item", "note");
  private static final List<String> PIN_KEYS =
      List.of("text", "url", "when", "context", "from", "until", "note");
  private static final int MAX_NOTE_LENGTH = 1000;

  public static String write(Rules rules) {
    StringBuilder out =
        new StringBuilder(HEADING + Objects.requireNonNullElse(rules.createdAt(), Instant.EPOCH));
    out.append("\n# Keep that line: it stops this file from undoing a later block or pin.\n");
    for (Block block : rules.blocked()) {
      out.append("\n[[block]]\n")
          .append(field(block.isItem() ? "item" : "text", block.text()))
          .append(field("note", block.note()));
    }
    for (Pin pin : rules.pinned()) {
      out.append("\n[[pin]]\n").append(field("text", pin.text())).append(field("url", pin.url()));
      if (!pin.when().isEmpty()) {
        out.append(
            pin.when().stream()
                .map(RulesToml::quoted)
                .collect(Collectors.joining(", ", "when = [", "]\n")));
      }
      out.append(field("context", pin.context()));
      out.append(pin.from() == null ? "" : "from = " + pin.from() + "\n");
      out.append(pin.until() == null ? "" : "until = " + pin.until() + "\n");
      out.append(field("note", pin.note()));
    }
    return out.toString();
  }

  public static RulesToml read(Path path) {
    TomlFile file = TomlFile.read(path);
    checkKeys(file, file.root(), List.of("block", "pin"));
    // A failed export leaves such a file, and applying it would remove every block.
    if (file.text().isBlank()) {
      throw Failure.usage(path + " is empty; to remove all rules, apply a file that has a comment");
    }
    return new RulesToml(
        new Rules(
            null,
            tables(file, "block", BLOCK_KEYS, RulesToml::block),
            tables(file, "pin", PIN_KEYS, RulesToml::pin)),
        asOf(file));
  }

  private static Instant asOf(TomlFile file) {
    Matcher heading = Pattern.compile("(?m)^" + HEADING + "(\\S+)").matcher(file.text());
    try {
      return heading.find()
          ? Instant.parse(heading.group(1))
          : Files.getLastModifiedTime(file.path()).toInstant();
    } catch (DateTimeParseException | IOException e) {
      throw new Failure(
          "cannot tell when " + file.path() + " was exported; restore its first line", e);
    }
  }

  private static <T> List<T> tables(
      TomlFile file, String name, List<String> keys, Function<TomlTable, T> reader) {
    Object value = file.root().get(name);
    List<Object> tables =
        value == null
            ? List.of()
            : value instanceof TomlArray array ? array.toList() : List.of(false);
    List<T> rules = new ArrayList<>();
    for (Object each : tables) {
      if (!(each instanceof TomlTable table && value instanceof TomlArray array)) {
        throw file.fault(
            TomlFile.lineOf(file.root(), name),
            "write each " + name + " under a heading [[" + name + "]]");
      }
      checkKeys(file, table, keys);
      try {
        rules.add(reader.apply(table));
      } catch (Failure wrong) {
        int heading = Objects.requireNonNull(array.inputPositionOf(rules.size())).line();
        String key =
            wrong.getMessage().contains("URL")
                ? "url"
                : wrong.getMessage().replaceFirst("^'(\\w+)' takes.*", "$1");
        throw file.fault(
            table.keySet().contains(key) ? TomlFile.lineOf(table, key) : heading,
            wrong.getMessage());
      }
    }
    return rules;
  }

  private static void checkKeys(TomlFile file, TomlTable table, List<String> known) {
    for (String key : table.keySet()) {
      if (!known.contains(key)) {
        throw file.unknown(table, key, "a key here", known);
      }
    }
  }

  private static Block block(TomlTable table) {
    boolean isItem = table.contains("item");
    if (isItem == table.contains("text")) {
      throw Failure.usage("a block needs either a text or an item");
    }
    return RulesEditor.checked(
        new Block(text(table, isItem ? "item" : "text"), isItem, note(table), 0));
  }

  private static Pin pin(TomlTable table) {
    Object when = table.get("when");
    List<Object> texts =
        when == null ? List.of() : when instanceof TomlArray array ? array.toList() : List.of(when);
    return new Pin(
            text(table, "text"),
            text(table, "url"),
            texts.stream().map(each -> text(each, "when")).toList(),
            text(table, "context"),
            time(table, "from"),
            time(table, "until"),
            note(table),
            0)
        .checked();
  }

  private static String note(TomlTable table) {
    String note = text(table, "note");
    if (note.length() > MAX_NOTE_LENGTH) {
      throw Failure.usage("'note' takes up to 1,000 characters");
    }
    return note;
  }

  private static String text(TomlTable table, String key) {
    Object value = table.get(key);
    return value == null ? "" : text(value, key);
  }

  private static String text(Object value, String key) {
    if (value instanceof String || (value instanceof Long && key.equals("item"))) {
      return value.toString();
    }
    throw Failure.usage("'" + key + "' takes a text in quotes");
  }

  private static @Nullable Instant time(TomlTable table, String key) {
    Object value = table.get(key);
    if (value instanceof OffsetDateTime time) {
      return time.toInstant();
    }
    if (value instanceof LocalDateTime time) {
      return time.toInstant(ZoneOffset.UTC);
    }
    if (value instanceof LocalDate day) {
      return day.atStartOfDay().toInstant(ZoneOffset.UTC);
    }
    if (value != null) {
      throw Failure.usage(
          "'" + key + "' takes a time without quotes, such as 2027-01-31T00:00:00Z");
    }
    return null;
  }

  private static String field(String key, String text) {
    return text.isEmpty() ? "" : key + " = " + quoted(text) + "\n";
  }

  /** Letters of every script stay readable, and only what could upset a terminal is escaped. */
  private static String quoted(String text) {
    return "\""
        + Pattern.compile("[\"\\\\]|(\\p{Cc})")
            .matcher(text)
            .replaceAll(
                found ->
                    found.group(1) == null
                        ? "\\\\$0"
                        : "\\\\u%04X".formatted((int) found.group().charAt(0)))
        + "\"";
  }
}
