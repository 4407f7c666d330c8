package dev.prefixmill.job.ingest.format.document;

import static dev.prefixmill.job.ingest.ReadResult.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonLogTest {
  private static ReadResult read(String singleQuoted) {
    return ReadResult.of(singleQuoted.replace('\'', '"'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'query':'sofa','count':1200}\n{'count':'7','query':24}",
        "// export\n{'Query':'sofa','count':1.2e3},\n\n{'Query':'24','count':7.000,'x':[{}]}\n",
        "[{'query':'sofa','count':1200},{'query':'24','count':7},]",
        "\uFEFF [\n  {\n    'query': 'sofa',\n    'count': 1200\n  },\n  {'query':'24','count':7}\n]\n",
        "{\n 'query': 'sofa',\n 'count': 1200\n}\n{\n 'query': '24',\n 'count': 7\n}\n",
        "{'query':'sofa','count':1200}{'query':'24','count':7}",
        "[{'query':'sofa','count':1200}]\n[{'query':'24','count':7}]\n",
        "{'a':{'query':'sofa','count':1200},'b':{'count':1}}\n{'a.query':'24','a.count':7}\n",
        "{'query':'sofa','count':{'$numberLong':'1200'}}\n{'query':'24','count':7}\n",
      })
  void recordsAreFoundHoweverTheyWereSaved(String text) {
    ReadResult read = read(text);
    assertThat(read.counts()).containsExactly("sofa=1200", "24=7");
    assertThat(read.skipped()).isEmpty();
  }

  @Test
  void nestedFieldsAreNamedWithDots() {
    ReadResult read =
        ReadResult.of(
            "{\"e\":{\"p\":{\"typed\":\"sofa\"}},\"user\":{\"id\":7},\"@timestamp\":1777629600.5}",
            DEFAULTS.withColumn(Role.QUERY, "e.p.typed"));
    assertThat(read.searches())
        .containsExactly(
            new QueryEvent(
                "sofa", 1777629600500L, "7", 1, QueryEvent.UNKNOWN, QueryEvent.UNKNOWN, null));
  }

  @Test
  void ubiQueriesAreReadAndItsOtherEventsAreNot() {
    ReadResult read =
        read(
            """
            {'index':{'_index':'ubi_queries'}}
            {'user_query':'sofa','query':'{dsl}','client_id':'c1','query_response_hit_ids':['a','b']}
            {'index':{'_index':'ubi_events'}}
            {'action_name':'impression','user_query':'sofa','client_id':'c1'}
            """);
    assertThat(read.searches())
        .containsExactly(
            new QueryEvent("sofa", QueryEvent.NO_TIME, "c1", 1, QueryEvent.UNKNOWN, 2, null));
    assertThat(read.skipped()).isEqualTo(Map.of(SkipReason.NOT_A_SEARCH, 1L));
  }

  @Test
  void aFieldThatAppearsLateIsUsed() {
    ReadResult read = read("{'q':'sofa'}\n".repeat(3000) + "{'q':'lamp','user':'ann'}\n");
    assertThat(read.users()).endsWith("ann");
  }

  @Test
  void badLinesAreCountedByReason() {
    ReadResult read =
        read(
            "y':'x'}\n{'q':'sofa'}\n{'q':null}\n{}\n{'q':['a']}\n{'q':'a'} b\n{'q':'lamp'}\n{'q':'ru");
    assertThat(read.texts()).containsExactly("sofa", "lamp");
    assertThat(read.skipped())
        .isEqualTo(
            Map.of(SkipReason.MALFORMED, 2L, SkipReason.NO_QUERY, 3L, SkipReason.CUT_OFF, 1L));
  }

  @Test
  void anArrayMayBeCutOffButNotBroken() {
    ReadResult cut = read("[{'q':'sofa'},\n{'q':'la");
    assertThat(cut.texts()).containsExactly("sofa");
    assertThat(cut.warnings()).contains("cut-off");
    assertThatThrownBy(() -> read("[{'q':'sofa'},\n{'q' 'lamp'},\n{'q':'rug'}]"))
        .hasMessageContaining("not valid JSON at line 2");
  }

  @Test
  void urlParametersAreNotTakenForQueries() {
    assertThatThrownBy(() -> read("{'url':{'query':'page=sofa&p=1'}}\n{'url':{'query':'p=2'}}\n"))
        .hasMessageContaining("holds URL parameters");
  }
}
