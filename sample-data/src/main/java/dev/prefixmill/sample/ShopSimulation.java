package dev.prefixmill.sample;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Simulates four days of visits to the shop, which end with the news of a heat wave. */
final class ShopSimulation {
  static final int SECONDS = 4 * 24 * 3600;
  static final int SPIKE_SECONDS = 5 * 60;

  private static final int USERS = 9_000;
  private static final int VISITS = 22_000;

  /** Relative traffic in each hour of a day. The log starts and ends at the evening's peak. */
  private static final int[] HOURLY_TRAFFIC = {
    9, 8, 6, 4, 3, 2, 1, 1, 1, 1, 2, 3, 4, 5, 6, 6, 7, 7, 6, 6, 7, 8, 9, 10
  };

  /** Other ways to write a query, common enough to be published beside it. */
  private static final Map<String, List<String>> NEAR_DUPLICATES =
      Map.of(
          "garden hose", List.of("garden hoses", "hose garden", "gardenhose"),
          "lawn mower", List.of("lawnmower", "lawn mowers", "lawn-mower"),
          "raised bed", List.of("raised beds"),
          "plant pots", List.of("plant pot"),
          "solar lights", List.of("solar light", "lights solar"),
          "wheelbarrow", List.of("wheel barrow", "wheelbarow"),
          "greenhouse", List.of("green house"),
          "door mat", List.of("doormat"),
          "garden furniture", List.of("garden furnature"),
          "mattress", List.of("matress"));

  private static final List<String> NOT_SOLD =
      List.of("garden trampoline hire", "car tyres", "live ducks", "laptop", "fireworks");

  /**
   * These addresses and numbers are reserved for examples and fiction, so they belong to nobody.
   */
  private static final List<String> PERSONAL =
      List.of(
          "orders@example.com", "garden.club@example.com", "+1 202-555-0143", "+44 20 7946 0958");

  private record Country(String name, WeightedSampler<String> queries) {}

  private final Random random = new Random(1);
  private final WeightedSampler<String> english;
  private final List<Country> countryOfUser = new ArrayList<>();
  private final List<SampleRow> searches = new ArrayList<>();

  private ShopSimulation(WeightedSampler<String> english) {
    this.english = english;
  }

  private void assignCountries() {
    var countries = new WeightedSampler<Country>();
    countries.add(new Country("UK", english), 42);
    countries.add(new Country("USA", english), 38);
    countries.add(new Country("Germany", QueryDistribution.of("de")), 6);
    countries.add(new Country("France", QueryDistribution.of("fr")), 4);
    countries.add(new Country("Spain", QueryDistribution.of("es")), 3);
    countries.add(new Country("Japan", QueryDistribution.of("ja")), 2.5);
    countries.add(new Country("Korea", QueryDistribution.of("ko")), 1.5);
    countries.add(new Country("Ukraine", QueryDistribution.of("uk")), 1.5);
    countries.add(new Country("Egypt", QueryDistribution.of("ar")), 1.5);
    for (int user = 0; user < USERS; user++) {
      countryOfUser.add(countries.draw(random));
    }
  }

  /** Every search, oldest first; the same on every run. */
  static List<SampleRow> searches() {
    var shop = new ShopSimulation(QueryDistribution.of("en"));
    shop.assignCountries();
    shop.visits();
    shop.filteredSearches();
    shop.spike("paddling pool", 34);
    shop.spike("tower fan", 26);
    shop.spike("misting fan", 21);
    shop.searches.sort(Comparator.comparingInt(SampleRow::second));
    return shop.searches;
  }

  private void visits() {
    var hours = new WeightedSampler<Integer>();
    for (int hour = 0; hour < SECONDS / 3600; hour++) {
      hours.add(hour, HOURLY_TRAFFIC[hour % 24]);
    }
    for (int visit = 0; visit < VISITS; visit++) {
      int user = random.nextInt(USERS);
      int second = hours.draw(random) * 3600 + random.nextInt(3600);
      do {
        search(second, user);
        second += 20 + random.nextInt(200);
      } while (second < SECONDS && random.nextInt(100) < 36);
    }
  }

  private void search(int second, int user) {
    String meant =
        (random.nextInt(10) == 0 ? english : countryOfUser.get(user).queries()).draw(random);
    List<String> variants = NEAR_DUPLICATES.get(meant);
    String typed = meant;
    if (variants != null && random.nextInt(5) == 0) {
      typed = variants.get(random.nextInt(variants.size()));
    } else if (random.nextInt(30) == 0) {
      typed = TypingNoise.typo(meant, random);
      if (!typed.equals(meant) && random.nextBoolean()) {
        add(second, user, typed, 0);
        return;
      }
    }
    add(second, user, TypingNoise.restyle(typed, random), resultCount(meant));
  }

  /** Adds searches that have enough users to be published, but that the filters must remove. */
  private void filteredSearches() {
    for (int i = 0; i < 12; i++) {
      for (String query : NOT_SOLD) {
        add(random.nextInt(SECONDS - SPIKE_SECONDS), random.nextInt(USERS), query, 0);
      }
      for (String query : PERSONAL) {
        add(random.nextInt(SECONDS - SPIKE_SECONDS), random.nextInt(USERS), query, 1);
      }
    }
  }

  private void spike(String query, int people) {
    for (int found = 0; found < people; ) {
      int user = random.nextInt(USERS);
      if (countryOfUser.get(user).queries().equals(english)) {
        add(SECONDS - 1 - random.nextInt(SPIKE_SECONDS), user, query, resultCount(query));
        found++;
      }
    }
  }

  private void add(int second, int user, String query, int results) {
    int clicks = results == 0 ? 0 : Math.min(results, Math.max(0, random.nextInt(5) - 2));
    searches.add(
        new SampleRow(second, user, query, results, clicks, countryOfUser.get(user).name()));
  }

  /** How many products a query finds: always the same number, and fewer for more words. */
  private static int resultCount(String query) {
    return 2 + Math.floorMod(query.hashCode(), 180) / query.split(" ", -1).length;
  }
}
