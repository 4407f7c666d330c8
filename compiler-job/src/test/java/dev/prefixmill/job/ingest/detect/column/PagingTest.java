package dev.prefixmill.job.ingest.detect.column;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagingTest {
  private static ReadResult requests(String urls) {
    return ReadResult.of(
        Stream.of(urls.split(" ", -1))
            .map(url -> "{\"url\":\"" + (url.startsWith("/") ? "" : "/search?q=") + url + "\"}\n")
            .collect(Collectors.joining()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tea tea&page=2 tea&page=3",
        "tea&page=1 tea&page=2 tea&page=3",
        "tea&page=0 tea&page=1 tea&page=2",
        "tea tea&p=2 tea&p=3",
        "tea&start=0 tea&start=24 tea&start=48",
        "tea&start=1 tea&start=11 tea&start=21",
        "tea tea&from=10 tea&from=20",
        "tea tea&offset=20 tea&pageNumber=7",
        "tea tea&shop%5Bpage%5D=2 tea&page[number]=3",
        "tea&cursor= tea&cursor=abc tea&page_token=def",
        "/?s=tea /page/2/?s=tea /page/3/?s=tea",
        "/1/indexes/a?query=tea /1/indexes/a?query=tea&page=1 /1/indexes/a?query=tea&page=2"
      })
  void threePagesOfResultsAreOneSearch(String urls) {
    ReadResult read = requests(urls);
    assertThat(read.texts()).containsExactly("tea");
    assertThat(read.skipped()).isEqualTo(Map.of(SkipReason.LATER_PAGE, 2L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tea&page=search jam&page=search tea&page=search",
        "tea&page=12 jam&page=12 tea&page=12",
        "tea tea&p=4711 jam&p=2",
        "tea&from=100&to=200 jam&from=50 tea",
        "tea&start=20260501 jam&start=2026-05-01 tea",
        "tea&per_page=50 jam&pageSize=20 tea&page=1"
      })
  void aParameterThatOnlyLooksLikePagingLosesNoSearch(String urls) {
    assertThat(requests(urls).texts()).hasSize(3);
  }

  @Test
  void aStrayZeroDoesNotMakeFirstPagesSecondOnes() {
    assertThat(requests("tea&page=1 jam&page=1 rug&page=1 tea&page=0").texts()).hasSize(4);
  }

  @Test
  void pagingThatStartsBelowTheSampleIsSeen() {
    assertThat(requests("tea ".repeat(600) + "tea&page=2").texts()).hasSize(600);
    assertThat(ReadResult.of("query,page\n" + "tea,0\n".repeat(600) + "tea,1\n").texts())
        .hasSize(600);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'query':'tea','page':0,'nbHits':50}\n{'query':'tea','page':1}\n{'query':'tea','page':2}\n",
        "query,page\ntea,3\ntea,2\ntea,1\n",
        "query,offset\ntea,0\ntea,20\ntea,40\n",
        "{'q':'tea'}\n{'q':'tea','params':{'from':10}}\n"
      })
  void aColumnMayNumberThePages(String log) {
    assertThat(ReadResult.of(log.replace('\'', '"')).texts()).containsExactly("tea");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "query,page\ntea,/a\ntea,/b\n",
        "query,page\ntea,1\njam,2\n",
        "query,page,searches\ntea,1,9\ntea,2,9\n",
        "query,page,item\ntea,1,a\ntea,2,b\n"
      })
  void reportsAndClicksKeepTheirRowsWhateverThePage(String log) {
    assertThat(ReadResult.of(log).texts()).hasSize(2);
  }
}
