package dev.prefixmill.job.ingest.detect.sniff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.ingest.ReadResult;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeliveryProbesTest {
  private static ReadResult read(String name, String content) {
    byte[] bytes = content.getBytes(UTF_8);
    return ReadResult.of(
        Map.of(name, name.endsWith(".gz") ? ReadResult.gzip(bytes) : bytes),
        ReadResult.DEFAULTS,
        ReadResult.UNSPLIT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ELBAccessLogTestFile|Enable AccessLog for ELB: shop at 2026-05-01T09:00:00.000Z",
        "ELBConnectionLogTestFile|Enable ConnectionLog for ELB: app/shop/1 at 2026-05-01T09:00:00Z",
        "test.txt.gz|{\"content\":\"tests\"}",
        "test.txt|{\"content\":\"test\",\"filename\":\"test.txt\"}",
        "ownership-challenge-0a1b2c3d.txt|abcDEF123.ghi-456_JKL..mno"
      })
  void aVendorsTestFileIsPassedOver(String name, String content) {
    ReadResult read = read(name, content + "\n");
    assertThat(read.report().rows()).isZero();
    assertThat(read.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"test.txt.gz", "ELBAccessLogTestFile", "ownership-challenge-1.txt"})
  void aLogWithTheNameOfOneIsRead(String name) {
    assertThat(read(name, "tests\nrake\n").texts()).containsExactly("tests", "rake");
  }
}
