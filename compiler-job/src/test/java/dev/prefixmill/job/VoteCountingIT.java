package dev.prefixmill.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.CountsDirectory;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The counts against a plain reading of the rules, on logs in which one query is half the rows. */
class VoteCountingIT {
  private static final CountPolicy PLAIN = CountPolicy.defaults().withDecay(Decay.NONE);
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  /** The user is empty for an anonymous search. */
  private record Search(String query, String user, int hour, String context, int clicks) {}

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aHotQueryIsCountedLikeAnyOtherInOneNightOrTwo(boolean timed) throws IOException {
    Random random = new Random(7);
    List<Search> first = searches(random, 0, 100);
    List<Search> second = searches(random, 80, 140);
    Site site = new Site(folder.resolve(timed ? "a [site] {of} * \\ ?" : "[at] 10:30"));

    site.compile(PLAIN, log(site, "first.csv", first, timed));
    assertThat(site.weights()).isEqualTo(expected(first, timed));
    assertThat(site.countsFile("part-00001")).exists();
    assertThat(site.countsFile("_votes/hot-")).exists();
    assertThat(counts(site).find("", "hot").weight()).isEqualTo(site.weights().get("hot"));
    assertThat(counts(site).find("c1", "tea 1").weight()).isEqualTo(site.weights().get("c1/tea 1"));

    site.compile(Site.options(PLAIN, log(site, "second.csv", second, timed)).withRun(true, false));
    second.addAll(first);
    assertThat(site.weights()).isEqualTo(expected(second, timed));
    assertThat(counts(site).find("", "hot").weight()).isEqualTo(site.weights().get("hot"));
  }

  @Test
  void aChangedByteOrALostFileInTheCountsIsNamed() throws IOException {
    Site site = new Site(folder);
    String log = site.log("a.csv", "query,user", Site.times(3, "QZJXKVW,u#"));
    site.compile(PLAIN, log);
    CompileOptions night = Site.options(PLAIN, log).withRun(true, false);
    Path queries = site.countsFile("part-");
    String sound = Files.readString(queries, ISO_8859_1);

    Files.writeString(queries, sound.replace("qzjxkvw", "qzjxkvx"), ISO_8859_1);
    assertThatThrownBy(() -> counts(site).find("", "qzjxkvw"))
        .hasMessageContainingAll(queries.toString(), "damaged");
    assertThatThrownBy(() -> site.compile(night))
        .hasMessageContainingAll(queries.toString(), "damaged");

    Files.writeString(queries, sound, ISO_8859_1);
    Path votes = site.countsFile("_votes/part-");
    Files.delete(votes);
    assertThatThrownBy(() -> site.compile(night))
        .hasMessageContainingAll(votes.toString(), "missing");
  }

  @Test
  void aPersonInTwoContextsIsHandedOnAsTwoVotes() {
    Site site = new Site(folder);
    site.compile(
        PLAIN.withMinUsers(1),
        site.log("a.csv", "query,user,context", List.of("tea,ann,a", "tea,ann,b", "tea,ann,b")));
    assertThat(counts(site).votes(site.cluster().session()).collectAsList())
        .map(row -> row.<String>getAs("context"))
        .containsExactlyInAnyOrder("a", "b");
  }

  private static List<Search> searches(Random random, int fromHour, int untilHour) {
    List<Search> searches = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      searches.add(
          new Search(
              random.nextBoolean() ? "hot" : "tea " + (int) Math.pow(600, random.nextDouble()),
              random.nextInt(20) == 0 ? "" : "u" + random.nextInt(60),
              fromHour + i * (untilHour - fromHour) / 5000,
              List.of("", "c1", "c2").get(random.nextInt(3)),
              random.nextInt(2)));
    }
    return searches;
  }

  /** An unused column makes the log large enough for two partitions. */
  private static String log(Site site, String name, List<Search> searches, boolean timed) {
    List<String> rows = new ArrayList<>();
    for (Search s : searches) {
      String time = timed ? "," + START.plus(Duration.ofHours(s.hour)) : "";
      rows.add(String.join(",", s.query, s.user, s.context, "" + s.clicks, "x".repeat(500)) + time);
    }
    return site.log(name, "query,user,context,clicks,pad" + (timed ? ",time" : ""), rows);
  }

  private static Map<String, Double> expected(List<Search> searches, boolean timed) {
    Map<String, Map<String, Integer>> clicksByVote = new HashMap<>();
    Map<String, Set<String>> people = new HashMap<>();
    int anonymous = 0;
    for (Search s : searches) {
      String person = s.user.isEmpty() ? "anonymous " + anonymous++ : s.user;
      String vote = person + " on " + (timed ? s.hour / 24 : 0);
      for (String list : s.context.isEmpty() ? List.of("") : List.of("", s.context + "/")) {
        clicksByVote
            .computeIfAbsent(list + s.query, q -> new HashMap<>())
            .merge(vote, s.clicks, Math::max);
        people
            .computeIfAbsent(list + s.query, q -> new HashSet<>())
            .add(s.user.isEmpty() ? "unnamed on " + (timed ? s.hour / 24 : 0) : s.user);
      }
    }
    Map<String, Double> weights = new TreeMap<>();
    clicksByVote.forEach(
        (query, votes) -> {
          if (people.get(query).size() >= 3) {
            weights.put(
                query, votes.values().stream().mapToDouble(clicks -> 1 + 0.5 * clicks).sum());
          }
        });
    return weights;
  }

  private static CountTables counts(Site site) {
    Manifest base = site.store.manifest(Layer.BASE, site.store.current(Layer.BASE));
    return CountsDirectory.of(site.store, null, null, site.cluster().hadoop())
        .checkpointOf(base)
        .tables();
  }
}
