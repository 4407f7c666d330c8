package dev.prefixmill.job.ingest.detect.sniff;

import static dev.prefixmill.job.ingest.ReadResult.DEFAULTS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableDetectionTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "query,count\nred hat,1200\nsofa,7\n",
        "query,count\rred hat,1200\rsofa,7",
        "\uFEFF\"query\",\"count\"\r\n\"red hat\",\"1,200\"\n\n\"sofa\",\"7\"\r\n\r\n",
        "QUERY ; Count \nred hat ; 1.200\n;\n sofa ; 7\n;\n",
        "count\tkeyword\n1 200\tred hat\n7\tsofa\n",
        "query|count\nred hat|1'200\nsofa|7.0\n",
        "query, count\n\"red\nhat\", 1.2E3\n \"sofa\" , ７\n",
        "query,count,\nred hat,1200,\nsofa,7,\n",
        "sep=;\nquery;count\nred hat;1200\nsofa;7\n",
        "```csv\nquery,count\nred hat,1200\nsofa,7\n```\n",
        "#query,count\nred hat,1200\nsofa,7\n",
        "# Search terms, May\nquery,count\nred hat,1200\n# checked\nsofa,7\n",
        "Search terms\n\nReport,Search terms\nExported,2026-05-01\n\nquery,count\nred hat,1200\nsofa,7\n",
        "What,How often\nquery,count\nred hat,1200\nsofa,7\nTotal,1207\n",
        "query,count\nGrand total,1207\nred hat,1200\nsofa,7\n\nExported by the shop\n",
        "query,count\nred hat,1200\nsofa,7\n\nCountry,Visitors\nFrance,9\nChile,4\n",
        "query,count\nred hat,1200\nsofa,7\n\nBy day\nday,visits\n2026-05-01,9\n",
        "query,count\nred hat,1200\nsofa,7\nDay,count\n5/1/26,9\n",
        "query,count\nred hat,1200\n\nDay,Visits\n5/1/26,9\n\n\uFEFFquery,count\nsofa,7\n",
        "Label,Searches,Search Results pages,% Search Exits\nred hat,1200,1.2,5%\nsofa,7,1,0%\nOthers,90,1,1%\n",
        "label,nb_visits,nb_hits\nred hat,1200,1300\nsofa,7,9\n",
        "Search term,Event count,Total users\n,1307,9\n(not set),100,9\nred hat,1200,4\nsofa,7,3\n",
        "query,count\nred hat,1200.000\nsofa,7.000\n",
      })
  void aTableIsFoundHoweverItWasSaved(String text) {
    ReadResult read = ReadResult.of(text);
    read.report().check();
    assertThat(read.counts()).containsExactly("red hat=1200", "sofa=7");
  }

  @Test
  void searchConsoleCountsImpressionsAndClicks() {
    ReadResult read =
        ReadResult.of("Top queries,Clicks,Impressions,CTR,Position\nsofa,12,\"1,400\",0.9%,3.1\n");
    assertThat(read.searches())
        .containsExactly(
            new QueryEvent("sofa", QueryEvent.NO_TIME, null, 1400, 12, QueryEvent.UNKNOWN, null));
  }

  @Test
  void everyRoleIsRead() {
    ReadResult read =
        ReadResult.of(
            """
            ts,user_id,session_id,q,clicked,num_results,Country
            1777629600,ann,s1,sofa,true,0,NA
            1777629601,,s2,sofa,,n/a,(not set)
            """,
            DEFAULTS.withColumn(Role.CONTEXT, "country"));
    assertThat(read.searches())
        .containsExactly(
            new QueryEvent("sofa", 1777629600000L, "ann", 1, 1, 0, "NA"),
            new QueryEvent(
                "sofa", 1777629601000L, "s2", 1, QueryEvent.UNKNOWN, QueryEvent.UNKNOWN, null));
  }

  @Test
  void queriesThatLookLikeStructureAreKept() {
    ReadResult read =
        ReadResult.of("query,count\nsofa,90\n#summer,8\nquery,7\n\ntotal,6\nothers,5\nnull,4\n");
    assertThat(read.texts()).containsExactly("sofa", "#summer", "query", "total", "others", "null");
  }

  @Test
  void aBadRowAfterABlankLineDoesNotEndTheTable() {
    ReadResult read = ReadResult.of("query,count\nsofa,9\n\nlamp,many\n\nrug,n/a\nbed,3\n");
    assertThat(read.texts()).containsExactly("sofa", "bed");
    assertThat(read.skipped()).isEqualTo(Map.of(SkipReason.BAD_COUNT, 2L));
  }

  @Test
  void theSameColumnsInAnotherOrderAreNotReadAsTheFirst() {
    ReadResult read = ReadResult.of("user,query\nann,sofa\nquery,user\nlamp,bob\n");
    assertThat(read.texts()).containsExactly("sofa");
  }

  @Test
  void strayQuotesDoNotSwallowRows() {
    List<String> expected = List.of("\"open=5", "plain=4", "tv 24\"=3", "\"a\" b=2");
    for (String delimiter : List.of("\t", ",", ";")) {
      String text = "query,count\n\"open,5\nplain,4\ntv 24\",3\n\"a\" b,2\n";
      assertThat(ReadResult.of(text.replace(",", delimiter)).counts()).isEqualTo(expected);
    }
    assertThat(ReadResult.of("user\tquery\nann\t\"open\nbob\ttv 24\"\n").texts())
        .containsExactly("\"open", "tv 24\"");
  }

  @Test
  void quotesStayInTsvThatDoesNotQuote() {
    assertThat(ReadResult.of("query\tcount\n\"exact words\"\t5\ntv 24\"\t3\n").texts())
        .containsExactly("\"exact words\"", "tv 24\"");
    assertThat(ReadResult.of("query\tcount\n\"two\nlines\"\t5\n\"tv 24\"\"\"\t3\n").texts())
        .containsExactly("two lines", "tv 24\"");
  }

  @Test
  void quotedCellsMayHoldAnything() {
    ReadResult read =
        ReadResult.of(
            "query,count\n\"a, b\r\n\r\nc, d\",5\n\"tv 24\\\"\",3\n\"c:\\\",2\n\"\"\"x\"\"\",1\n");
    assertThat(read.counts()).containsExactly("a, b c, d=5", "tv 24\"=3", "c:\\=2", "\"x\"=1");
  }

  @Test
  void anUnquotedDelimiterNeverShiftsTheColumns() {
    ReadResult read = ReadResult.of("query,count\nsofa,1,200\nlamp,3\nrug\n");
    assertThat(read.counts()).containsExactly("lamp=3");
    assertThat(read.skipped()).isEqualTo(Map.of(SkipReason.WRONG_WIDTH, 2L));
  }

  @Test
  void aPointIsDecimalWhereOtherCountsShowIt() {
    ReadResult read = ReadResult.of("query,count\nsofa,1.250\nlamp,3.5\nrug,2.0\n");
    assertThat(read.counts()).containsExactly("rug=2");
  }

  @Test
  void aFileWithoutAHeaderIsReadByPosition() {
    String text = "2026-05-01,u17,search\n2026-05-02,u18,\"red, hat\"\n";
    assertThatThrownBy(() -> ReadResult.of(text))
        .hasMessageContaining("has no query column among its 3 columns")
        .hasMessageContaining("--column query=");
    ReadResult read =
        ReadResult.of(text, DEFAULTS.withColumn(Role.QUERY, "3").withColumn(Role.USER, "2"));
    assertThat(read.texts()).containsExactly("search", "red, hat");
    assertThat(read.users()).containsExactly("u17", "u18");
  }

  @Test
  void aHeaderIsNotAQueryWhenColumnsAreGivenByPosition() {
    ReadOptions options = DEFAULTS.withColumn(Role.QUERY, "1").withColumn(Role.COUNT, "2");
    assertThat(ReadResult.of("wat,hoe vaak\nsofa,5\n", options).counts()).containsExactly("sofa=5");
    assertThat(ReadResult.of("query,9\nsofa,5\n", options).counts())
        .containsExactly("query=9", "sofa=5");
  }

  @Test
  void oneColumnKeepsItsCommas() {
    assertThat(ReadResult.of("sep=,\nquery\nsofa\n").texts()).containsExactly("sofa");
    assertThat(ReadResult.of("query\nparis, france\n\"rome, italy\"\nlyon, france\n").texts())
        .containsExactly("paris, france", "rome, italy", "lyon, france");
  }

  @Test
  void twoCandidatesStopAndNameTheChoice() {
    String text = "query,Search Term,count\nsofa,lamp,5\n";
    assertThatThrownBy(() -> ReadResult.of(text))
        .hasMessageContaining("--column query=query or --column query='Search Term'");
    assertThat(ReadResult.of(text, DEFAULTS.withColumn(Role.QUERY, "search term")).texts())
        .containsExactly("lamp");
    assertThatThrownBy(() -> ReadResult.of("query,count,count\nsofa,1,2\n"))
        .hasMessageContaining("--column count=2 or --column count=3");
  }

  @Test
  void aTableOfCountsAloneHasNoQueries() {
    Map<String, byte[]> table = Map.of("log.csv", "count\n5\n7\n".getBytes(UTF_8));
    assertThatThrownBy(() -> ReadResult.of(table, DEFAULTS, ReadResult.UNSPLIT))
        .hasMessageContaining("has no query column among 'count'");
  }

  @Test
  void aMissingColumnIsNamedWithThoseThatExist() {
    assertThatThrownBy(() -> ReadResult.of("product,price\nsofa,5\n"))
        .hasMessageContaining("/log has no query column among 'product', 'price'");
    assertThatThrownBy(
            () -> ReadResult.of("query,n\nsofa,5\n", DEFAULTS.withColumn(Role.USER, "who")))
        .hasMessageContaining("has no column 'who' among 'query', 'n'");
  }

  @Test
  void aNamedColumnNeedNotBeInEveryFile() {
    Map<String, byte[]> files =
        Map.of(
            "a", "wanted,count\nsofa,5\n".getBytes(UTF_8),
            "b", "query,count\nlamp,4\n".getBytes(UTF_8));
    ReadResult read =
        ReadResult.of(files, DEFAULTS.withColumn(Role.QUERY, "wanted"), ReadResult.UNSPLIT);
    assertThat(read.texts()).containsExactly("sofa", "lamp");
    assertThat(read.warnings()).contains("/b has no column 'wanted', so its query is 'query'");
  }

  @Test
  void anUnknownColumnOfFiguresIsPointedOut() {
    assertThat(ReadResult.of("query,score\nsofa,5\n").warnings()).contains("--column count=score");
    assertThat(
            ReadResult.of("query,count\nsofa,5\n", DEFAULTS.withColumn(Role.COUNT, "none"))
                .counts())
        .containsExactly("sofa=1");
  }

  @Test
  void aListOfQueriesIsTakenAsTyped() {
    List<String> queries =
        List.of("search", "\"exact\"", "#tag", "query, sql", "[draft] plan", "2026 diary", "total");
    assertThat(ReadResult.of(String.join("\n", queries)).texts()).isEqualTo(queries);
  }

  @Test
  void linesThatMayBeSomethingElseStop() {
    String numbered = "12 sofa\n7 red hat\n";
    assertThatThrownBy(() -> ReadResult.of(numbered)).hasMessageContaining("--format uniq");
    assertThat(ReadResult.of(numbered, ReadResult.format(LogFormat.UNIQ)).counts())
        .containsExactly("sofa=12", "red hat=7");
    assertThat(ReadResult.of(numbered, ReadResult.format(LogFormat.LINES)).texts())
        .containsExactly("12 sofa", "7 red hat");
    assertThatThrownBy(() -> ReadResult.of("2026-05-01 10:00:00 INFO ann searched for sofa\n"))
        .hasMessageContaining("no known log format");
  }
}
