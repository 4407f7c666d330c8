package dev.prefixmill.job.ingest.format.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.util.Map;
import org.junit.jupiter.api.Test;

public class AccessLogTest {
  private static final String BROWSER = "Mozilla/5.0 (Android; CUBOT X30)";
  public static final String CLOUDFRONT =
      """
      #Version: 1.0
      #Fields: date time x-edge-location c-ip cs-method cs-uri-stem sc-status cs(User-Agent) cs-uri-query x-forwarded-for
      2026-05-01|10:00:00|FRA2|192.0.2.1|GET|/search|200|Mozilla/5.0%20(X11)|q=caf%25C3%25A9%2520table|-
      2026-05-01|10:00:01|FRA2|192.0.2.2|GET|/search|200|Mozilla/5.0%20(X11)|q=100%25%20wool|198.51.100.1,%20192.0.2.9
      2026-05-01|10:00:02|FRA2|192.0.2.3|GET|/search|000|Mozilla/5.0%20(X11)|q=gone|-
      2026-05-01|10:00:03|FRA2|192.0.2.4|GET|/|200|Mozilla/5.0%20(X11)|-|-
      """
          .replace('|', '\t');

  private static String line(String request, int status, String agent) {
    return "192.0.2.1 - - [01/May/2026:10:00:00 +0200] \"%s HTTP/1.1\" %d 5 \"/?q=before\" \"%s\"\n"
        .formatted(request, status, agent);
  }

  private static String get(String url) {
    return line("GET " + url, 200, BROWSER);
  }

  @Test
  void onlySuccessfulSearchesByPeopleCount() {
    ReadResult read =
        ReadResult.of(
            get("/search?faq=no&q=red+hat%21")
                + line("GET /search?q=cached", 304, BROWSER)
                + line("GET /search?q=moved", 301, BROWSER)
                + line("GET /search?q=missing", 404, BROWSER)
                + line("HEAD /search?q=probe", 200, BROWSER)
                + line("GET /search?q=robot", 200, "Googlebot/2.1")
                + line("GET /search?q=script", 200, "curl/8.5")
                + get("/v1/suggest?q=re")
                + get("/ac/v1/opensearch?q=red")
                + get("/photo.jpg?q=80")
                + get("/about"));
    assertThat(read.texts()).containsExactly("red hat!", "cached");
    assertThat(read.times()).containsOnly("2026-05-01T08:00:00Z");
    assertThat(read.skipped())
        .isEqualTo(
            Map.of(
                SkipReason.FAILED_REQUEST, 2L,
                SkipReason.CRAWLER, 2L,
                SkipReason.KEYSTROKE, 2L,
                SkipReason.NOT_A_SEARCH, 3L));
  }

  @Test
  void escapesOfUrlsAndOfServersAreUndone() {
    ReadResult read =
        ReadResult.of(
            get("/?s=caf\\xC3\\xA9") + get("/?s=24\\\"") + get("/?s=50%") + get("/?s=caf%E9"));
    assertThat(read.texts()).containsExactly("café", "24\"", "50%", "café");
    assertThat(ReadResult.of(get("/?s=%C9%B3%B7%A2%B4%B2"), ReadResult.encoding("GBK")).texts())
        .containsExactly("沙发床");
  }

  @Test
  void theUserIsTheClientEvenBehindAProxy() {
    String search = get("/?q=sofa").strip();
    ReadResult read =
        ReadResult.of(
            String.join(
                "\n",
                search.replace("192.0.2.1", "10.0.0.1") + " \"198.51.100.7, 10.0.0.9\"",
                search + " \"-\"",
                "shop.example:443 " + search,
                search.replace("192.0.2.1", "2001:db8::1"),
                search.substring(0, search.indexOf(" \"/?q=before"))));
    assertThat(read.users())
        .containsExactly("198.51.100.7", "192.0.2.1", "192.0.2.1", "2001:db8::/64", "192.0.2.1");
  }

  @Test
  void twoLikelyParametersStopAndNameTheChoice() {
    String log = get("/?q=sofa&s=price") + get("/?find%5Bw%5D=lamp");
    assertThatThrownBy(() -> ReadResult.of(log)).hasMessageContaining("--param q or --param s");
    assertThat(ReadResult.of(log, ReadResult.param("q")).texts()).containsExactly("sofa");
    assertThat(ReadResult.of(log, ReadResult.param("q,find[w]")).texts())
        .containsExactly("sofa", "lamp");
  }

  @Test
  void aLogWithoutSearchesNamesTheOption() {
    assertThatThrownBy(ReadResult.of(get("/?find=sofa")).report()::check)
        .hasMessageContaining("--param");
  }

  @Test
  void cloudFrontLogsAreReadEscapedOnceOrTwice() {
    ReadResult read = ReadResult.of(CLOUDFRONT);
    assertThat(read.texts()).containsExactly("café table", "100% wool");
    assertThat(read.users()).containsExactly("192.0.2.1", "192.0.2.2");
    assertThat(read.times()).containsExactly("2026-05-01T10:00:00Z", "2026-05-01T10:00:01Z");
  }

  @Test
  void aW3cLogThatChangesItsColumnsIsRefused() {
    assertThatThrownBy(() -> ReadResult.of(CLOUDFRONT + "#Fields: date cs-uri-query\n"))
        .hasMessageContaining("changes its columns");
  }
}
