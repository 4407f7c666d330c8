package dev.prefixmill.cli.file;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.spelling.Slips;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;
import picocli.CommandLine;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * Gives one command the defaults in a config file. The keys, their types and their conversions all
 * come from the command's own options.
 */
public final class Config implements IDefaultValueProvider {
  public static final String OPTION = "--config";
  public static final Path USUAL_FILE = Path.of("prefixmill.toml");
  private static final String LOGS = "logs";
  private static final Set<String> PATH_LABELS = Set.of("DIR", "FILE", "LOG");
  private static final Pattern NOT_A_PATH = Pattern.compile("^([\\w+.-]+://|file:|table:).*");

  /** A wrong value that costs more than two slips is not taken for a mistyped one. */
  private static final double MOST_SLIPS = 12;

  /** No two options are this close. */
  private static final double ONE_SLIP = 7;

  /** A key's value, as words of a command line and as the option takes it. */
  private record Setting(ArgSpec option, int line, List<String> words, @Nullable Object value) {}

  private final TomlFile file;
  private final String command;
  private final Function<String, @Nullable CommandLine> commands;
  private final Map<String, Setting> settings = new LinkedHashMap<>();

  /**
   * Reads the keys at the top and those in the command's table.
   *
   * @param commands makes a new parser for each of {@code names}, or gives null if this jar lacks
   *     it
   */
  public Config(
      Path path,
      String command,
      List<String> names,
      Function<String, @Nullable CommandLine> commands) {
    this.file = TomlFile.read(path);
    this.command = command;
    this.commands = commands;
    Map<String, ArgSpec> own =
        keysOf(Objects.requireNonNull(commands.apply(command)).getCommandSpec());
    TomlTable root = file.root();
    for (String key : root.keySet()) {
      if (names.contains(key) && root.isTable(List.of(key))) {
        continue;
      }
      if (own.containsKey(key)) {
        add(root, key);
      } else {
        checkTakenByAnother(key, names);
      }
    }
    if (root.get(List.of(command)) instanceof TomlTable table) {
      for (String key : table.keySet()) {
        if (!own.containsKey(key)) {
          throw file.unknown(table, key, "an option of " + command, own.keySet());
        }
        add(table, key);
      }
    }
  }

  /** Adds the option that names the file. */
  public static CommandLine withOption(CommandLine command) {
    command
        .getCommandSpec()
        .addOption(
            OptionSpec.builder(OPTION)
                .type(Path.class)
                .paramLabel("FILE")
                .description("A file of options. Default: prefixmill.toml, if it is here.")
                .build());
    return command;
  }

  /** The file that some arguments name. It is needed before they are parsed. */
  public static @Nullable Path namedIn(List<String> arguments) {
    for (int i = 0; i < arguments.size() && !arguments.get(i).equals("--"); i++) {
      if (arguments.get(i).startsWith(OPTION + "=")) {
        return Path.of(arguments.get(i).substring(OPTION.length() + 1));
      }
      if (arguments.get(i).equals(OPTION) && i + 1 < arguments.size()) {
        return Path.of(arguments.get(i + 1));
      }
    }
    return null;
  }

  public static @Nullable Path inWorkingFolder() {
    return Files.exists(USUAL_FILE) ? USUAL_FILE : null;
  }

  /**
   * A flag has no default here, because picocli would make the flag turn a true one off. A default
   * is also a single text, so {@link #applyTo} sets the values.
   */
  @Override
  public @Nullable String defaultValue(ArgSpec option) {
    Setting setting = settings.get(keyOf(option));
    return setting == null || option.typeInfo().isBoolean() || setting.words.isEmpty()
        ? null
        : setting.words.get(0).replace("$", "$$");
  }

  /** Sets each option that the command line did not. */
  public void applyTo(ParseResult parsed) {
    parsed.matchedArgs().forEach(option -> settings.remove(keyOf(option)));
    keysOf(parsed.commandSpec())
        .forEach(
            (key, option) -> {
              Setting setting = settings.get(key);
              if (setting != null) {
                option.setValue(setting.value);
              }
            });
  }

  /** Adds the line and the nearest right value to a complaint about a value from this file. */
  public Failure locate(Failure complaint) {
    String message = complaint.getMessage();
    for (boolean byName : List.of(true, false)) {
      for (Map.Entry<String, Setting> each : settings.entrySet()) {
        Setting setting = each.getValue();
        boolean isAboutIt =
            byName
                ? Pattern.compile("^--" + each.getKey() + "(?![\\w-])").matcher(message).find()
                : partsOf(setting)
                    .anyMatch(
                        part ->
                            message.contains("'" + part + "'")
                                || message.contains(" is " + part + ";"));
        if (isAboutIt) {
          return file.fault(setting.line, message + nearestValue(setting, message));
        }
      }
    }
    return complaint;
  }

  private static Stream<String> partsOf(Setting setting) {
    return setting.words.stream()
        .flatMap(word -> Stream.concat(Stream.of(word), Stream.of(word.split("[,=] *"))));
  }

  /** An option's help names the words that it takes. */
  private static String nearestValue(Setting setting, String message) {
    String help =
        setting.option.paramLabel() + " " + String.join(" ", setting.option.description());
    List<String> known = List.of(help.split("[^a-z0-9-]+"));
    return partsOf(setting)
        .filter(
            part ->
                part.matches("[a-z-]{3,}")
                    && !known.contains(part)
                    && message.contains("'" + part + "'"))
        .flatMap(
            part ->
                Stream.of(TomlFile.nearest(part, known))
                    .filter(right -> Slips.cost(part, right) <= MOST_SLIPS))
        .findFirst()
        .map(right -> "; the nearest is '" + right + "'")
        .orElse("");
  }

  /** Reading every command's options is slow, so it stops at the first that has the key. */
  private void checkTakenByAnother(String key, List<String> names) {
    if (file.root().isTable(List.of(key))) {
      throw file.unknown(file.root(), key, "a command", names);
    }
    Set<String> known = new TreeSet<>();
    boolean knowsAll = true;
    for (String name : names) {
      CommandLine other = commands.apply(name);
      knowsAll &= other != null;
      if (other != null
          && known.addAll(keysOf(other.getCommandSpec()).keySet())
          && known.contains(key)) {
        return;
      }
    }
    // The key may belong to a command that this jar lacks, unless it looks like a mistyped one.
    if (knowsAll || Slips.cost(key.replace('_', '-'), TomlFile.nearest(key, known)) <= ONE_SLIP) {
      throw file.unknown(file.root(), key, "an option of any command", known);
    }
  }

  /** Has a parser of its own convert the value, so that a fault is known to be this key's. */
  private void add(TomlTable table, String key) {
    int line = TomlFile.lineOf(table, key);
    CommandLine parser = Objects.requireNonNull(commands.apply(command));
    ArgSpec option = Objects.requireNonNull(keysOf(parser.getCommandSpec()).get(key));
    List<String> words =
        wordsOf(table.get(List.of(key)), option, key, line).stream()
            .map(word -> resolved(word, option))
            .toList();
    List<String> arguments = new ArrayList<>(option.isOption() ? List.of() : List.of("--"));
    words.forEach(word -> arguments.add(option.isOption() ? "--" + key + "=" + word : word));
    parser.getCommandSpec().parser().collectErrors(true);
    for (Exception fault : parser.parseArgs(arguments.toArray(String[]::new)).errors()) {
      if (!(fault instanceof MissingParameterException)) {
        throw file.fault(
            line,
            fault.getCause() instanceof Failure known
                ? known.getMessage()
                : String.valueOf(fault.getMessage()));
      }
    }
    settings.put(key, new Setting(option, line, words, option.getValue()));
  }

  private List<String> wordsOf(@Nullable Object value, ArgSpec option, String key, int line) {
    if (value instanceof TomlTable pairs
        && option.isMultiValue()
        && option.paramLabel().contains("=")) {
      return pairs.keySet().stream()
          .map(name -> name + "=" + scalar(pairs.get(List.of(name)), key, line))
          .toList();
    }
    if (value instanceof TomlArray array) {
      List<String> words = array.toList().stream().map(each -> scalar(each, key, line)).toList();
      if (!option.isMultiValue() && !option.paramLabel().equals("KINDS")) {
        throw file.fault(line, "'" + key + "' takes one value, not a list");
      }
      return option.isMultiValue() ? words : List.of(String.join(",", words));
    }
    if (option.typeInfo().isBoolean() != value instanceof Boolean) {
      throw file.fault(
          line,
          "'"
              + key
              + "' takes "
              + (value instanceof Boolean ? option.paramLabel() : "true or false, without quotes"));
    }
    return List.of(scalar(value, key, line));
  }

  private String scalar(@Nullable Object value, String key, int line) {
    if (value instanceof TomlTable || value instanceof TomlArray) {
      throw file.fault(line, "'" + key + "' takes a text or a number here");
    }
    return String.valueOf(value);
  }

  private String resolved(String word, ArgSpec option) {
    int start = option.paramLabel().endsWith("=STORE") ? word.indexOf('=') + 1 : 0;
    String path = word.substring(start);
    boolean isPath = start > 0 || PATH_LABELS.contains(option.paramLabel());
    Path folder = file.path().getParent();
    return !isPath
            || folder == null
            || path.isEmpty()
            || path.startsWith("/")
            || NOT_A_PATH.matcher(path).matches()
        ? word
        : word.substring(0, start) + folder + "/" + path;
  }

  private static Map<String, ArgSpec> keysOf(CommandSpec command) {
    Map<String, ArgSpec> keys = new TreeMap<>();
    command.args().forEach(option -> keys.put(keyOf(option), option));
    keys.keySet().removeAll(List.of("", "help", OPTION.substring(2)));
    return keys;
  }

  private static String keyOf(ArgSpec option) {
    return option instanceof OptionSpec named
        ? named.longestName().substring(2)
        : option.paramLabel().equals("LOG") ? LOGS : "";
  }
}
