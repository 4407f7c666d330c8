package dev.prefixmill.job.ingest;

import static dev.prefixmill.job.ingest.Read.DEFAULTS;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.row.Skip;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodings, compression, damage and limits. */
class BytesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void usualEncodingsAreDetected(String charset) {
    byte[] bytes = "query,count\r\ngröße,5\r\nsofa à 9 €,4\r\n".getBytes(Charset.forName(charset));
    assertThat(Read.of(bytes, DEFAULTS).texts()).containsExactly("größe", "sofa à 9 €");
    assertThat(Read.of(Read.gzip(bytes), DEFAULTS).texts()).containsExactly("größe", "sofa à 9 €");
  }

  @ParameterizedTest
  @CsvSource({"GBK,红色沙发", "Shift_JIS,ソファベッド", "windows-1251,красный диван", "EUC-KR,빨간 소파"})
  void otherEncodingsStopUntilNamed(String charset, String query) {
    byte[] bytes = ("query,count\n" + query + ",5\nlamp,4\n").getBytes(Charset.forName(charset));
    assertThatThrownBy(() -> Read.of(bytes, DEFAULTS)).hasMessageContaining("--encoding");
    assertThat(Read.of(bytes, Read.encoding(charset)).texts()).containsExactly(query, "lamp");
  }

  @Test
  void aFewInvalidBytesDoNotChangeTheEncoding() {
    byte[] bytes =
        join(
            "query,count\nnaïve,9\n沙发,8\n".getBytes(UTF_8),
            "café,7\nbad \u00FF\u00FE,6\ncut\u00C3,5\n".getBytes(ISO_8859_1));
    Read read = Read.of(bytes, DEFAULTS);
    read.report().check();
    assertThat(read.texts()).containsExactly("naïve", "沙发", "café");
    assertThat(read.skipped()).isEqualTo(Map.of(Skip.INVALID_BYTES, 2L));
    assertThat(read.warnings()).contains("line 4");
  }

  @Test
  void windows1252FarDownAnAsciiFileIsRead() {
    String text = "query,count\n" + "sofa,1\n".repeat(50_000) + "größe,2\n";
    assertThat(Read.of(text.getBytes(ISO_8859_1), DEFAULTS).texts()).endsWith("größe");
  }

  @Test
  void allMembersOfAGzipFileAreRead() {
    byte[] bytes = join(Read.gzip("sofa\n".getBytes(UTF_8)), Read.gzip("lamp\n".getBytes(UTF_8)));
    assertThat(Read.of(bytes, DEFAULTS).texts()).containsExactly("sofa", "lamp");
  }

  @Test
  void aCutGzipFileGivesItsWholeRowsAndAWarning() {
    String rows =
        IntStream.range(0, 5000).mapToObj(i -> "q" + i + ",1000\n").collect(Collectors.joining());
    byte[] packed = Read.gzip(("query,count\n" + rows).getBytes(UTF_8));
    for (int cut = 0; cut < 20; cut++) {
      Read read = Read.of(Arrays.copyOf(packed, packed.length / 2 + cut), DEFAULTS);
      assertThat(read.searches()).hasSizeGreaterThan(1000).allMatch(s -> s.count() == 1000);
      assertThat(read.warnings()).contains("ends in the middle");
    }
    packed[packed.length - 6] ^= 1;
    assertThatThrownBy(() -> Read.of(packed, DEFAULTS)).hasMessageContaining("damaged gzip");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamp", "lamp,", "lamp,2026-05-01 10:0", "\"lamp, ta"})
  void aCutOffLastLineIsOnlyAWarning(String last) {
    Read read = Read.of("query,time\nsofa,2026-05-01 10:00\n" + last);
    read.report().check();
    assertThat(read.texts()).containsExactly("sofa");
    assertThat(read.warnings()).contains("cut-off last line");
  }

  @Test
  void overATenthUnreadableIsAFailure() {
    String good = "query,count\n" + "sofa,1\n".repeat(9) + "lamp,lots\n";
    Read.of(good).report().check();
    assertThatThrownBy(Read.of(good + "rug,-1\n").report()::check)
        .hasMessageContaining("2 of 11 rows are unreadable")
        .hasMessageContaining("'lots' in /log, line 11")
        .hasMessageContaining("--column count=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n \n", "query,count\n", "query,count\n(other),5\n", "[]"})
  void noUsableRowsIsAFailure(String text) {
    assertThatThrownBy(Read.of(text).report()::check).hasMessageContaining("no usable rows");
  }

  @Test
  void rowsPastTheLimitsAreSkipped() {
    String longest = "😀".repeat(200);
    Read read =
        Read.of(
            "query,count\n" + "x".repeat(3 << 20) + ",1\n" + longest + ",2\n" + longest + "x,3\n");
    assertThat(read.texts()).containsExactly(longest);
    assertThat(read.skipped()).isEqualTo(Map.of(Skip.LONG_LINE, 1L, Skip.LONG_TEXT, 1L));
  }

  @Test
  void anEndlessLineIsRefusedWithoutReadingItAll() {
    Opener endless =
        (file, offset) ->
            new InputStream() {
              @Override
              public int read() {
                return 'x';
              }

              @Override
              public int read(byte[] into, int from, int length) {
                Arrays.fill(into, from, from + length, (byte) 'x');
                return length;
              }
            };
    assertThat(Detector.detect(new LogFile("file:/log", 1L << 50, 0), DEFAULTS, endless).failure())
        .contains("has lines over 1 MB");
  }

  @Test
  void whatIsNotTextIsRefused() {
    byte[] noise = new byte[5000];
    new Random(1).nextBytes(noise);
    assertThatThrownBy(() -> Read.of(noise, DEFAULTS)).hasMessageContaining("is not text");
    assertThatThrownBy(() -> Read.of(new byte[] {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD}, DEFAULTS))
        .hasMessageContaining("Zstandard");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jo@example.com", "192.0.2.7", "2001:db8::7", "ann", "+1 202 555 0142"})
  void examplesNeverTellWhoSearched(String who) {
    Read read = Read.of("user,query,time\nbob,sofa,2026-05-01\n2026-05-01,lamp," + who + "\n");
    assertThat(read.summary()).contains("unreadable time (/log, line 3)").doesNotContain(who);
  }

  @Test
  void examplesHoldNoControlCharacters() {
    Read read = Read.of("query,count,no\u001B[2Jte\nsofa,\u001B]0;x\u0007,\n");
    assertThat(String.join("", read.report().lines())).doesNotContainPattern("\\p{Cntrl}");
  }

  private static byte[] join(byte[] first, byte[] second) {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.writeBytes(first);
    both.writeBytes(second);
    return both.toByteArray();
  }
}
