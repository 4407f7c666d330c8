package dev.prefixmill.cli.output;

import dev.prefixmill.error.Failure;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Standard output that stops the command when a write fails. {@code System.out} would swallow the
 * error, and go on printing to a full disk or to a {@code head} that has exited.
 */
public final class StandardOutput extends OutputStream {
  private static final int FILE_TYPE = 0xF000;
  private static final int PIPE = 0x1000;

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);

  /** The reader closed the pipe. The command then stops quietly and succeeds. */
  public static final class BrokenPipe extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) {
    try {
      out.write(bytes, from, length);
    } catch (IOException e) {
      if (String.valueOf(e.getMessage()).contains("pipe") || isPipe()) {
        throw new BrokenPipe();
      }
      throw new Failure("cannot write the output (" + e.getMessage() + "); send it elsewhere", e);
    }
  }

  /** Checks the file type, because the system's error message may not be in English. */
  private static boolean isPipe() {
    try {
      return ((int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE) == PIPE;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }
}
