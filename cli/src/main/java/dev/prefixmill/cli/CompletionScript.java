package dev.prefixmill.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Writes the distribution's completion script for Bash and Zsh. The build runs it. */
public final class CompletionScript {
  private CompletionScript() {}

  public static void main(String[] file) throws IOException {
    Files.writeString(Path.of(file[0]), AutoComplete.bash("prefixmill", Main.commandLine()));
  }
}
