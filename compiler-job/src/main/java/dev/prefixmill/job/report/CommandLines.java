package dev.prefixmill.job.report;

import dev.prefixmill.store.Store;
import java.net.URI;
import java.nio.file.Path;

/** The commands that a page offers. Each runs as it is pasted into a shell, in any folder. */
record CommandLines(String launcher, String store) {
  static CommandLines of(Store store) {
    String location = store.location();
    return new CommandLines(
        System.getProperty("prefixmill.launcher", "prefixmill"),
        location.startsWith("file:") ? Path.of(URI.create(location)).toString() : location);
  }

  /** The = makes the rule match this query alone, and keeps it from being taken for an option. */
  Html block(String text) {
    return line("block", quoted("=" + text));
  }

  Html explain(String typed) {
    return line("query", "--explain -- " + quoted(typed));
  }

  private Html line(String command, String rest) {
    return Html.of(
        "<code>%s %s --store %s %s</code>", quoted(launcher), command, quoted(store), rest);
  }

  private static String quoted(String text) {
    return text.matches("[\\w/.:-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
