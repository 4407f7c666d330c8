package dev.prefixmill.cli.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.spelling.Slips;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A parsed file, whose faults are named with their lines. */
record TomlFile(Path path, String text, TomlTable root) {
  private static final int MAX_BYTES = 32_000_000;

  static TomlFile read(Path path) {
    String text;
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw Failure.usage(path + " is over 32 MB, the limit; name another file");
      }
      text =
          UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString().replaceFirst("^\uFEFF", "");
    } catch (CharacterCodingException e) {
      throw Failure.usage(path + " is not UTF-8, as TOML must be; save it so");
    } catch (NoSuchFileException e) {
      throw Failure.usage("there is no file " + path + "; check its name");
    } catch (IOException e) {
      throw new Failure("cannot read " + path + "; check that it is a file that you may read", e);
    }
    TomlParseResult parsed = Toml.parse(text);
    TomlFile file = new TomlFile(path, text, parsed);
    if (parsed.hasErrors()) {
      throw file.fault(
          parsed.errors().get(0).position().line(),
          "this is not valid TOML: " + parsed.errors().get(0).getMessage());
    }
    return file;
  }

  static int lineOf(TomlTable table, String key) {
    TomlPosition position = table.inputPositionOf(List.of(key));
    return position == null ? 1 : position.line();
  }

  Failure fault(int line, String what) {
    return Failure.usage(path + ", line " + line + ": " + what);
  }

  Failure unknown(TomlTable table, String key, String what, Collection<String> known) {
    return fault(
        lineOf(table, key),
        "'" + key + "' is not " + what + "; the nearest is '" + nearest(key, known) + "'");
  }

  static String nearest(String wrong, Collection<String> known) {
    String plain = wrong.toLowerCase(Locale.ROOT).replace('_', '-');
    return known.stream()
        .sorted()
        .min(Comparator.comparingDouble(right -> Slips.cost(plain, right)))
        .orElse("");
  }
}
