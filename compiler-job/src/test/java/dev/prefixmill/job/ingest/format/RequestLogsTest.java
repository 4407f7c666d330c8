package dev.prefixmill.job.ingest.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.event.QueryEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The logs of proxies, CDNs and search engines. Apostrophes in the examples stand for quotes. */
class RequestLogsTest {
  private static final String SOLR =
      "2026-05-01 10:00:00.000 INFO  (qtp1-2) [x:shop] o.a.s.c.S.Request [shop]  webapp=/solr path=%s params={%s} hits=%d status=0 QTime=3\n";
  private static final String SLOW =
      "[2026-05-01T10:00:0%d,000][WARN ][i.s.s.%s] [node] [shop][%d] took[1ms], took_millis[1], total_hits[%d hits], stats[], search_type[QUERY_THEN_FETCH], total_shards[2], source[%s], id[],\n";

  private static final String REQUEST =
      "[2026-05-01T10:00:00,000][TRACE][c.s.r.slowlog] [node] took[1ms], took_millis[1], phase_took_millis[{query=1}], total_hits[%d hits], search_type[QUERY_THEN_FETCH], shards[{total:2, successful:2}], source[%s], id[]\n";

  /** Each is given a path, a query string, a status and an agent. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'time_local':'01/May/2026:10:00:00 +0000','remote_addr':'192.0.2.1','http_referer':'https://a.test/search?q=before','request':'GET %s?%s HTTP/2.0','status':'%d','http_user_agent':'%s'}",
        "{'msec':'1777629600.000','remote_addr':'192.0.2.1','request_time':'0.1','uri':'%s','query':'%s','status':%d,'agent':'%s'}",
        "{'ClientIP':'192.0.2.1','ClientRequestMethod':'GET','ClientRequestURI':'%s?%s','EdgeResponseStatus':%d,'ClientRequestUserAgent':'%s','EdgeStartTimestamp':'2026-05-01T10:00:00Z'}",
        "{'date':'2026-05-01','time':'10:00:00','c-ip':'192.0.2.1','cs-method':'GET','cs-uri-stem':'%s','cs-uri-query':'%s','sc-status':'%d','cs(User-Agent)':'%s','time-taken':'0.1'}",
        "{'level':'info','ts':1777629600.0,'request':{'remote_ip':'192.0.2.1','method':'GET','uri':'%s?%s','headers':{'User-Agent':['%4$s']}},'status':%3$d}",
        "{'httpRequest':{'requestMethod':'GET','requestUrl':'https://search.a.test%s?%s','status':%d,'userAgent':'%s','remoteIp':'192.0.2.1','serverIp':'10.0.0.1'},'receiveTimestamp':'2026-05-01T11:00:00Z','timestamp':'2026-05-01T10:00:00Z'}",
        "h2 2026-05-01T10:00:00.000000Z app/a/1 192.0.2.1:4000 10.0.0.1:80 0.001 0.002 0.000 %3$d 200 34 366 'GET https://a.test:443%1$s?%2$s HTTP/2.0' '%4$s' - -",
        "2026-05-01T10:00:00.000000Z classic 192.0.2.1:4000 - -1 -1 -1 %3$d 0 0 0 'GET http://a.test:80%1$s?%2$s HTTP/1.1' '%4$s' - -"
      })
  void everyAccessLogIsReadByTheSameRules(String layout) {
    List<String> lines =
        Stream.of(
                layout.formatted("/search", "q=caf%C3%A9+table", 200, "Firefox"),
                layout.formatted("/search", "q=caf%25C3%25A9%2520table", 200, "Firefox"),
                layout.formatted("/search", "q=failed", 500, "Firefox"),
                layout.formatted("/search", "q=crawled", 200, "Googlebot"),
                layout.formatted("/v1/suggest", "q=ca", 200, "Firefox"),
                layout.formatted("/about", "q=planted", 200, "Firefox"),
                layout.formatted("/", "a=b", 200, "Firefox"))
            .map(line -> line.replace('\'', '"'))
            .toList();
    List<String> logs = new ArrayList<>(List.of(String.join("\n", lines)));
    if (layout.startsWith("{")) {
      logs.add("[\n" + String.join(",\n", lines) + "\n]");
    }
    for (String log : logs) {
      ReadResult read = ReadResult.of(log + "\n");
      assertThat(read.counts()).containsExactly("café table=1", "café table=1");
      assertThat(read.times()).containsOnly("2026-05-01T10:00:00Z");
      assertThat(read.users()).containsOnly("192.0.2.1");
      assertThat(read.skipped())
          .containsOnlyKeys(
              SkipReason.FAILED_REQUEST,
              SkipReason.CRAWLER,
              SkipReason.KEYSTROKE,
              SkipReason.OTHER_PAGE,
              SkipReason.NOT_A_SEARCH);
    }
  }

  @Test
  void aPercentSignThatWasTypedStays() {
    String log =
        Stream.of("100%25+wool", "10%2530", "c%2B%2B", "c%252B%252B+book")
            .map(q -> "{\"url\":\"/search?q=" + q + "\"}\n")
            .collect(Collectors.joining());
    assertThat(ReadResult.of(log).counts())
        .containsExactly("100% wool=1", "10%30=1", "c++=1", "c++ book=1");
  }

  @Test
  void solrsLogGivesWhatVisitorsTyped() {
    StringBuilder log = new StringBuilder("\tat org.apache.solr.A.b(A.java:1)\n".repeat(300));
    for (String params :
        List.of(
            "q=thé+vert&fq=a:b",
            "q={!edismax+v%3D$typed}&typed=jam",
            "q=text:(star+wars)",
            "q=alien:+covenant",
            "q=*:*",
            "rows=0",
            "q=id:7",
            "q=a+AND+b",
            "q=tea&isShard=true",
            "q=tea&event=newSearcher")) {
      log.append(SOLR.formatted("/select", params, 5));
    }
    log.append(SOLR.formatted("/admin/ping", "q=solrpingquery", 0))
        .append(SOLR.formatted("/suggest", "q=te", 1))
        .append(SOLR.formatted("/select", "q=nothing", 0));
    ReadResult read = ReadResult.of(log.toString());
    assertThat(read.searches())
        .map(search -> search.text() + "=" + search.results())
        .containsExactly("thé vert=5", "jam=5", "star wars=5", "alien: covenant=5", "nothing=0");
    assertThat(read.skipped())
        .containsAllEntriesOf(
            Map.of(
                SkipReason.MATCH_ALL,
                2L,
                SkipReason.NOT_PLAIN_TEXT,
                2L,
                SkipReason.INTERNAL_REQUEST,
                3L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "json={'query':'thé+vert','limit':10,'offset':0}",
        "json={%0a++query:'\\'thé+vert\\'',%0a++filter:['a:b']}&wt=json",
        "json={'params':{'q':'thé+vert','start':0,'fq':['a:b']}}",
        "q=thé+vert&json={'facet':{'a':{'type':'terms','offset':5}}}&cursorMark=*",
        "json={'query':{'edismax':{'qf':'title','query':'thé+vert'}}}",
        "json={'query':{'bool':{'must':['a:b',{'dismax':{'query':'thé+vert'}}],'filter':'c'}}}",
        "json={'query':'{!edismax+v%3D$typed}','params':{'typed':'thé+vert'}}",
        "json={'query':'${typed}'}&typed=thé+vert"
      })
  void solrsJsonRequestsGiveWhatVisitorsTyped(String params) {
    assertThat(ReadResult.of(SOLR.formatted("/query", params.replace('\'', '"'), 5)).texts())
        .containsExactly("thé vert");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "q=tea&start=10|LATER_PAGE",
        "q=tea&cursorMark=AoE|LATER_PAGE",
        "json={'query':'tea','offset':10}|LATER_PAGE",
        "json={'query':'tea','params':{'start':'10'}}|LATER_PAGE",
        "json={'query':'tea'}&start=10|LATER_PAGE",
        "json={'query':'*:*'}|MATCH_ALL",
        "json={'query':{'knn':{'query':'[1,2]'}}}|NOT_PLAIN_TEXT",
        "json={'query':{'bool':{'must':['tea','jam']}}}|NOT_PLAIN_TEXT",
        "json={'query':['te|NOT_PLAIN_TEXT"
      })
  void solrsLaterPagesAndProgramsQueriesAreNoSearches(String params, SkipReason reason) {
    assertThat(ReadResult.of(SOLR.formatted("/select", params.replace('\'', '"'), 5)).skipped())
        .containsOnlyKeys(reason);
  }

  @Test
  void aSlowLogsLaterPagesAreNoSearches() {
    String tea = "'query':{'match':{'title':'tea'}}";
    String log =
        SLOW.formatted(0, "query", 0, 4, "{'from':0," + tea + ",'aggs':{'cut of")
            + SLOW.formatted(1, "query", 0, 4, "{'from':10," + tea + "}")
            + SLOW.formatted(2, "query", 0, 4, "{" + tea + ",'from':20}")
            + SLOW.formatted(3, "query", 0, 4, "{" + tea + ",'search_after':[1.5,'a']}");
    ReadResult read = ReadResult.of(log.replace('\'', '"'));
    assertThat(read.texts()).containsExactly("tea");
    assertThat(read.skipped()).isEqualTo(Map.of(SkipReason.LATER_PAGE, 3L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        REQUEST,
        "{'type':'search_request_slowlog','timestamp':'2026-05-01T10:00:00,000Z','component':'c.s.r.slowlog','message':'took[1ms]','total_hits':'%d hits','shards':'{total:2}','source':'%s'}\n"
      })
  void theRequestSlowLogHasEachSearchOnceAndKnowsWhenNothingWasFound(String layout) {
    String source =
        "{'query':{'match':{'title':'tea'}}}".replace("'", layout.startsWith("{") ? "\\'" : "'");
    String log = layout.formatted(3, source) + layout.formatted(0, source);
    assertThat(ReadResult.of(log.replace('\'', '"')).searches())
        .map(search -> search.text() + "=" + search.results())
        .containsExactly("tea=3", "tea=0");
  }

  @Test
  void aSearchCountsOnceWhenItsShardsAndItsRequestAreInOneSlowLog() {
    String tea = "{\"query\":{\"match\":{\"title\":\"tea\"}}}";
    String search =
        SLOW.formatted(0, "query", 0, 4, tea)
            + SLOW.formatted(0, "query", 1, 4, tea)
            + REQUEST.formatted(8, tea);
    assertThat(ReadResult.of(search + search).texts()).containsExactly("tea", "tea");
  }

  @Test
  void aSlowLogCountsASearchOnceThoughEveryShardLogsIt() {
    String tea =
        "{'query':{'bool':{'must':[{'multi_match':{'query':'tea','fields':['a']}}],'filter':[{'match':{'shop':'x'}}]}},'aggs':{'a':{'terms':{'field':'b'}}}}";
    String log =
        SLOW.formatted(0, "query", 1, 0, tea)
            + SLOW.formatted(0, "query", 0, 4, tea)
            + SLOW.formatted(0, "fetch", 0, 4, tea)
            + SLOW.formatted(1, "query", 0, 4, tea)
            + SLOW.formatted(
                2, "query", 0, 9, "{'query':{'match':{'title':{'query':'jam','operator':'OR'}}}}")
            + SLOW.formatted(3, "query", 0, 9, "{'query':{'match_all':{'boost':1.0}}}")
            + SLOW.formatted(4, "query", 0, 9, "{'query':{'term':{'id':'7'}}}")
            + SLOW.formatted(5, "query", 0, 9, "{'query':{'match':{'title':'cut of");
    ReadResult read = ReadResult.of(log.replace('\'', '"'));
    assertThat(read.searches())
        .map(search -> search.text() + "=" + search.results())
        .containsExactly("tea=-1", "tea=4", "jam=9");
    assertThat(read.skipped())
        .isEqualTo(
            Map.of(
                SkipReason.INTERNAL_REQUEST,
                2L,
                SkipReason.MATCH_ALL,
                1L,
                SkipReason.NOT_PLAIN_TEXT,
                2L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'type':'index_search_slowlog','timestamp':'2026-05-01T10:00:00,000Z','component':'i.s.s.query','message':'[shop][0]','total_hits':'3 hits','total_shards':'1','source':'%s'}",
        "{'@timestamp':'2026-05-01T10:00:00.000Z','elasticsearch.slowlog.message':'[shop][0]','elasticsearch.slowlog.source':'%s','elasticsearch.slowlog.total_hits':'3+ hits','log.logger':'index.search.slowlog.query'}"
      })
  void aSlowLogMayBeJson(String layout) {
    String source = "{'query':{'match':{'title':'tea'}}}";
    for (String escape : List.of("\\\"", "\\\\\\\"")) {
      ReadResult read =
          ReadResult.of(layout.replace('\'', '"').formatted(source.replace("'", escape)) + "\n");
      assertThat(read.searches())
          .containsExactly(new QueryEvent("tea", 1_777_629_600_000L, null, 1, -1, 3, null));
    }
  }
}
