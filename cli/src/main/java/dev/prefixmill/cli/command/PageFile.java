package dev.prefixmill.cli.command;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.SurfaceForm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file that {@code --out} names. Its folder is checked before the work that fills it. */
record PageFile(Path path) {
  PageFile {
    Path folder = path.toAbsolutePath().getParent();
    if (Files.isDirectory(path) || folder == null || !Files.isDirectory(folder)) {
      throw new Failure("cannot write " + path + "; give --out a file in a folder that exists");
    }
  }

  /** Returns the line that says so. */
  String write(String page) {
    try {
      Files.writeString(path, page);
    } catch (IOException e) {
      throw new Failure("cannot write " + path + "; check its permissions and the free space", e);
    }
    return "Wrote " + SurfaceForm.clean(path.toString());
  }
}
