package dev.prefixmill.cli.command;

import dev.prefixmill.cli.file.Config;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Finds the subcommands by name. */
public final class Commands {
  /**
   * They are in the order of the help. The command "pin" is the class PinCommand. Classes are
   * loaded by name because each packaged jar leaves some out, and because reading the options of
   * every command would slow the start.
   */
  public static final List<String> NAMES =
      List.of(
          "demo",
          "compile",
          "diff",
          "publish",
          "trend",
          "query",
          "inspect",
          "evaluate",
          "report",
          "serve",
          "route",
          "block",
          "unblock",
          "pin",
          "unpin",
          "rules",
          "rollback");

  private Commands() {}

  /** Returns null for a command that this jar leaves out, such as serve in the job jar. */
  public static @Nullable CommandLine parser(String name) {
    String simpleName = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Command";
    try {
      return parserOf(Class.forName(Commands.class.getPackageName() + "." + simpleName));
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  static CommandLine parserOf(Object command) {
    // A search may well start with @, which picocli would take for a file of arguments.
    return TimeConverters.register(
        Config.withOption(new CommandLine(command)).setExpandAtFiles(false));
  }
}
