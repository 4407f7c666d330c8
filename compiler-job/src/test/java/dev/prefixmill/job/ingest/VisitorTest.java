package dev.prefixmill.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.event.QueryEvent;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who made a search, and whether it was made on the search page. */
class VisitorTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      10.0.0.5 | 198.51.100.2, 203.0.113.9 | 203.0.113.9
      10.0.0.5 | made up, 203.0.113.9:5123, 172.16.0.1 | 203.0.113.9
      203.0.113.9 | 198.51.100.2 | 203.0.113.9
      192.0.2.7 | 198.51.100.2, 203.0.113.9 | 203.0.113.9
      10.0.0.5 | 198.51.100.2, unknown | 10.0.0.5
      10.0.0.5 | 10.1.2.3 | 10.1.2.3
      unix: | 198.51.100.2,203.0.113.9 | 203.0.113.9
      host.example | 198.51.100.2 | host.example
      198.51.100.2, 203.0.113.9 | - | 203.0.113.9
      ::1 | [2001:db8:0:1::7]:443 | 2001:db8:0:1::/64
      ::ffff:203.0.113.9 | - | 203.0.113.9
      """)
  void theUserIsTheLastAddressThatIsNotAProxys(String peer, String forwarded, String user) {
    assertThat(
            ReadResult.of(line(peer, "/search?q=tea", forwarded), trusting("192.0.2.0/24")).users())
        .containsExactly(user);
  }

  @Test
  void aTableIsReadLikeAnAccessLog() {
    String log =
        """
        query,user,x_forwarded_for,remote_addr
        a,ann,198.51.100.2,10.0.0.5
        b,,"198.51.100.2, 203.0.113.9",10.0.0.5
        c,,198.51.100.2,2001:db8::1
        d,,,
        """;
    assertThat(ReadResult.of(log).users())
        .containsExactly("ann", "203.0.113.9", "2001:db8::/64", QueryEvent.UNNAMED);
  }

  @Test
  void aProxyThatIsTakenForAVisitorIsAWarning() {
    String relayed = lines(30, i -> line("192.0.2." + i, "/search?q=tea", "203.0.113." + i));
    assertThat(ReadResult.of(relayed).warnings())
        .contains("--trusted-proxy")
        .doesNotContain("192.0");
    assertThat(ReadResult.of(relayed, trusting("192.0.2.0/24")).warnings()).isEmpty();
    String few = lines(250, i -> line("192.0.2." + (i % 3 == 0 ? i : i % 2), "/search?q=tea", "-"));
    assertThat(ReadResult.of(few).warnings()).contains("a few addresses", "--trusted-proxy");
    assertThat(
            ReadResult.of(lines(250, i -> line("192.0.2." + i, "/search?q=tea", "-"))).warnings())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"localhost", "192.0.2.0/33", "192.0.2/24", "2001:db8::/129", "192.0.2.0/", ""})
  void aBadRangeIsRefused(String cidr) {
    assertThatThrownBy(() -> trusting(cidr)).hasMessageContaining("--trusted-proxy");
  }

  @Test
  void aParameterOnAnotherPageIsNoSearch() {
    String planted = lines(40, i -> line("203.0.113." + i, "/about?q=planted", "-"));
    String named = line("203.0.113.1", "/de/Search/all?q=tea", "-");
    ReadResult read = ReadResult.of(planted + named);
    assertThat(read.texts()).containsExactly("tea");
    assertThat(read.summary()).contains("40 rows: not on the search page ('/about'");

    String shop = lines(6, i -> line("203.0.113.1", "/shop/aisle" + i + "?q=tea" + i, "-"));
    assertThat(ReadResult.of(planted + shop + named).texts()).hasSize(7).doesNotContain("planted");
    assertThat(ReadResult.of(planted + shop + named, ReadResult.param("/about?q")).texts())
        .containsOnly("planted");
  }

  private static ReadOptions trusting(String cidr) {
    return new ReadOptions(Map.of(), null, null, null, ZoneOffset.UTC, null, List.of(cidr));
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
  }

  private static String line(String peer, String target, String forwarded) {
    return "%s - - [01/May/2026:10:00:00 +0000] \"GET %s HTTP/1.1\" 200 5 \"-\" \"Firefox\" \"%s\"\n"
        .formatted(peer, target, forwarded);
  }
}
