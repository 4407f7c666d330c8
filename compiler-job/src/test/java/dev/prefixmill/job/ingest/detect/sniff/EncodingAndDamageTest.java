package dev.prefixmill.job.ingest.detect.sniff;

import static dev.prefixmill.job.ingest.ReadResult.DEFAULTS;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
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
class EncodingAndDamageTest {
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
    assertThat(ReadResult.of(bytes, DEFAULTS).texts()).containsExactly("größe", "sofa à 9 €");
    assertThat(ReadResult.of(ReadResult.gzip(bytes), DEFAULTS).texts())
        .containsExactly("größe", "sofa à 9 €");
  }

  @ParameterizedTest
  @CsvSource({"GBK,红色沙发", "Shift_JIS,ソファベッド", "windows-1251,красный диван", "EUC-KR,빨간 소파"})
  void otherEncodingsStopUntilNamed(String charset, String query) {
    byte[] bytes = ("query,count\n" + query + ",5\nlamp,4\n").getBytes(Charset.forName(charset));
    assertThatThrownBy(() -> ReadResult.of(bytes, DEFAULTS)).hasMessageContaining("--encoding");
    assertThat(ReadResult.of(bytes, ReadResult.encoding(charset)).texts())
        .containsExactly(query, "lamp");
  }

  @Test
  void aFewInvalidBytesDoNotChangeTheEncoding() {
    byte[] bytes =
        join(
            "query,count\nnaïve,9\n沙发,8\n".getBytes(UTF_8),
            "café,7\nbad \u00FF\u00FE,6\ncut\u00C3,5\n".getBytes(ISO_8859_1));
    ReadResult read = ReadResult.of(bytes, DEFAULTS);
    read.report().check();
    assertThat(read.texts()).containsExactly("naïve", "沙发", "café");
    assertThat(read.skipped()).isEqualTo(Map.of(SkipReason.INVALID_BYTES, 2L));
    assertThat(read.warnings()).contains("line 4");
  }

  @Test
  void windows1252FarDownAnAsciiFileIsRead() {
    String text = "query,count\n" + "sofa,1\n".repeat(50_000) + "größe,2\n";
    assertThat(ReadResult.of(text.getBytes(ISO_8859_1), DEFAULTS).texts()).endsWith("größe");
  }

  @Test
  void allMembersOfAGzipFileAreRead() {
    byte[] bytes =
        join(ReadResult.gzip("sofa\n".getBytes(UTF_8)), ReadResult.gzip("lamp\n".getBytes(UTF_8)));
    assertThat(ReadResult.of(bytes, DEFAULTS).texts()).containsExactly("sofa", "lamp");
  }

  @Test
  void aCutGzipFileGivesItsWholeRowsAndAWarning() {
    String rows =
        IntStream.range(0, 5000).mapToObj(i -> "q" + i + ",1000\n").collect(Collectors.joining());
    byte[] packed = ReadResult.gzip(("query,count\n" + rows).getBytes(UTF_8));
    for (int cut = 0; cut < 20; cut++) {
      ReadResult read = ReadResult.of(Arrays.copyOf(packed, packed.length / 2 + cut), DEFAULTS);
      assertThat(read.searches()).hasSizeGreaterThan(1000).allMatch(s -> s.count() == 1000);
      assertThat(read.warnings()).contains("ends in the middle");
    }
    packed[packed.length - 6] ^= 1;
    assertThatThrownBy(() -> ReadResult.of(packed, DEFAULTS)).hasMessageContaining("damaged gzip");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamp", "lamp,", "lamp,2026-05-01 10:0", "\"lamp, ta"})
  void aCutOffLastLineIsOnlyAWarning(String last) {
    ReadResult read = ReadResult.of("query,time\nsofa,2026-05-01 10:00\n" + last);
    read.report().check();
    assertThat(read.texts()).containsExactly("sofa");
    assertThat(read.warnings()).contains("cut-off last line");
  }

  @Test
  void overATenthUnreadableIsAFailure() {
    String good = "query,count\n" + "sofa,1\n".repeat(9) + "lamp,lots\n";
    ReadResult.of(good).report().check();
    assertThatThrownBy(ReadResult.of(good + "rug,-1\n").report()::check)
        .hasMessageContaining("2 of 11 rows are unreadable")
        .hasMessageContaining("'lots' in /log, line 11")
        .hasMessageContaining("--column count=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n \n", "query,count\n", "query,count\n(other),5\n", "[]"})
  void noUsableRowsIsAFailure(String text) {
    assertThatThrownBy(ReadResult.of(text).report()::check).hasMessageContaining("no usable rows");
  }

  @Test
  void rowsPastTheLimitsAreSkipped() {
    String longest = "😀".repeat(200);
    ReadResult read =
        ReadResult.of(
            "query,count\n" + "x".repeat(3 << 20) + ",1\n" + longest + ",2\n" + longest + "x,3\n");
    assertThat(read.texts()).containsExactly(longest);
    assertThat(read.skipped())
        .isEqualTo(Map.of(SkipReason.LONG_LINE, 1L, SkipReason.LONG_TEXT, 1L));
  }

  @Test
  void anEndlessLineIsRefusedWithoutReadingItAll() {
    LogOpener endless =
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
    assertThat(
            FileDetector.detect(new LogFile("file:/log", 1L << 50, 0), DEFAULTS, endless).failure())
        .contains("has lines over 1 MB");
  }

  @Test
  void whatIsNotTextIsRefused() {
    byte[] noise = new byte[5000];
    new Random(1).nextBytes(noise);
    assertThatThrownBy(() -> ReadResult.of(noise, DEFAULTS)).hasMessageContaining("is not text");
    assertThatThrownBy(
            () -> ReadResult.of(new byte[] {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD}, DEFAULTS))
        .hasMessageContaining("Zstandard");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jo@example.com", "192.0.2.7", "2001:db8::7", "ann", "+1 202 555 0142"})
  void examplesNeverTellWhoSearched(String who) {
    ReadResult read =
        ReadResult.of("user,query,time\nbob,sofa,2026-05-01\n2026-05-01,lamp," + who + "\n");
    assertThat(read.summary()).contains("unreadable time (/log, line 3)").doesNotContain(who);
  }

  @Test
  void examplesHoldNoControlCharacters() {
    ReadResult read = ReadResult.of("query,count,no\u001B[2Jte\nsofa,\u001B]0;x\u0007,\n");
    assertThat(String.join("", read.report().lines())).doesNotContainPattern("\\p{Cntrl}");
  }

  private static byte[] join(byte[] first, byte[] second) {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.writeBytes(first);
    both.writeBytes(second);
    return both.toByteArray();
  }
}
