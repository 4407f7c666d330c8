package dev.prefixmill.job.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlocklistFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "windows-1252,false"
  })
  void readsAListAsWindowsSavesIt(String charset, boolean marked) throws IOException {
    String text = "café\r\n\r\n# a comment\r\n  größe* \r\"cable, 2 m\";;\n#tag\r\n=it’s";
    assertThat(BlocklistFile.read(write((marked ? "\uFEFF" : "") + text, charset)))
        .containsExactly("café", "größe*", "cable, 2 m", "#tag", "=it’s");
  }

  @ParameterizedTest
  @CsvSource({"GBK,色情", "GBK,赌", "windows-1251,казино", "windows-1250,głupi", "UTF-32,word"})
  void refusesAnEncodingThatItWouldMisread(String charset, String entry) throws IOException {
    Path file = write("word\r\n" + entry + "\r\n", charset);
    assertThatThrownBy(() -> BlocklistFile.read(file))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("list.txt", "UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"word,reason\ncasino,spam", "\"a, b\";x", "casino\t5", "one, two, three"})
  void refusesATableWhoseRowsWouldBlockNothing(String text) throws IOException {
    Path file = write(text, "UTF-8");
    assertThatThrownBy(() -> BlocklistFile.read(file)).hasMessageContaining("columns");
  }

  @Test
  void takesACommaWithinAnEntry() throws IOException {
    assertThat(BlocklistFile.read(write("sep=;\n\"a, b\"\n=c, d\ne, f\n", "UTF-8")))
        .containsExactly("a, b", "=c, d", "e, f");
  }

  @Test
  void namesALineThatIsTooLong() throws IOException {
    Path file = write("fine\n" + "word, ".repeat(100), "UTF-8");
    assertThatThrownBy(() -> BlocklistFile.read(file)).hasMessageContaining("line 2");
  }

  @ParameterizedTest
  @CsvSource({"a,100001,'100,000 characters'", "\u0301\u0323,126,marks", "\u0301\u200B,251,marks"})
  void refusesALineThatWouldBeSlowToRead(String piece, int times, String limit) throws IOException {
    Path file = write("fine\n# " + piece.repeat(times), "UTF-8");
    assertThatThrownBy(() -> BlocklistFile.read(file)).hasMessageContainingAll("line 2", limit);
  }

  @Test
  void theFilesOfOneOptionHaveALimitTogether() throws IOException {
    Path file = write(("a".repeat(199) + "\n").repeat(80_000), "UTF-8");
    assertThat(BlocklistFile.readAll(Collections.nCopies(4, file))).hasSize(320_000);
    assertThatThrownBy(() -> BlocklistFile.readAll(Collections.nCopies(5, file)))
        .hasMessageContainingAll("list.txt", "64 MB");
  }

  @Test
  void namesAMissingFile() {
    assertThatThrownBy(() -> BlocklistFile.read(folder.resolve("gone.txt")))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("gone.txt does not exist");
  }

  private Path write(String text, String charset) throws IOException {
    return Files.writeString(folder.resolve("list.txt"), text, Charset.forName(charset));
  }
}
