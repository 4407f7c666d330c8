package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.event.QueryEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UbiIT {
  @Test
  void clicksJoinTheirSearchesInTheSameFileOrAnother(@TempDir Path folder) throws IOException {
    Site site = new Site(folder);
    List<String> searches =
        new ArrayList<>(times(4, "{'query_id':'t#','user_query':'tea','client_id':'u#'}"));
    searches.addAll(times(4, "{'query_id':'j#','user_query':'jam','client_id':'u#'}"));
    List<String> events =
        new ArrayList<>(
            times(
                3,
                "{'action_name':'click','query_id':'t#','event_attributes':{'object':{'object_id':'p7'}}}"));
    events.addAll(
        List.of(
            "{'action_name':'click','query_id':'t0','event_attributes':{'object':{'object_id':8}}}",
            "{'action_name':'impression','query_id':'j0','event_attributes':{'object':{'object_id':'p9'}}}",
            "{'action_name':'click','query_id':'lost'}"));
    List<String> apart = List.of(log(site, "queries", searches), log(site, "events", events));
    List<String> together =
        List.of(log(site, "both", Stream.concat(searches.stream(), events.stream()).toList()));
    for (List<String> logs : List.of(apart, together)) {
      List<QueryEvent> read =
          Logs.open(site.cluster().session(), logs, ReadOptions.defaults()).searches().collect();
      assertThat(read)
          .filteredOn(event -> event.count() > 0)
          .hasSize(8)
          .filteredOn(event -> event.clicks() == 1)
          .map(QueryEvent::text)
          .containsExactly("tea", "tea", "tea");
      assertThat(read)
          .filteredOn(event -> event.item() != null)
          .map(event -> event.text() + " " + event.item())
          .containsExactlyInAnyOrder("tea p7", "tea p7", "tea p7", "tea 8");
    }
    String catalog = site.log("catalog.csv", "id,title", List.of("p6,tea cup", "p7,tea pot"));
    site.compile(
        Site.options(CountPolicy.defaults(), apart.toArray(String[]::new))
            .withCatalog(catalog, false));
    assertThat(site.weights().get("tea")).isGreaterThan(site.weights().get("jam"));
    try (Suggester suggester = Suggester.open(folder.resolve("store"))) {
      assertThat(
              suggester.items("tea", 2, SuggestOptions.DEFAULTS).stream()
                  .map(item -> item.id().orElseThrow()))
          .containsExactly("p7", "p6");
    }
  }

  private static String log(Site site, String name, List<String> rows) {
    return site.log(name, "", rows.stream().map(row -> row.replace('\'', '"')).toList());
  }
}
