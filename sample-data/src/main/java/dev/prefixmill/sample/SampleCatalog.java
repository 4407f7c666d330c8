package dev.prefixmill.sample;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The generated catalogue of the sample's shop. Its links and pictures are those of the demo's
 * page.
 */
public final class SampleCatalog {
  private static final List<String> BRANDS =
      List.of("Ashgrove", "Brindle", "Fernhill", "Larkmoor", "Thistledown");
  private static final List<String> RANGES =
      List.of("Classic", "Compact", "Deluxe", "Essential", "Heritage");

  private SampleCatalog() {}

  /** Takes the file to write. */
  public static void main(String[] arguments) throws IOException {
    write(Path.of(arguments[0]));
  }

  /** Writes the catalogue as CSV, replacing any file of that name. */
  public static void write(Path file) throws IOException {
    Random random = new Random(1);
    Random prices = new Random(2);
    Map<String, String> categories = categoriesBySubject();
    int id = 1000;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,title,url,image,brand,price,category\n");
      for (Map.Entry<String, String> product : QueryDistribution.refinements("en")) {
        String brand = BRANDS.get(random.nextInt(BRANDS.size()));
        String category = categories.getOrDefault(product.getValue(), "Home");
        out.write(
            String.join(
                ",",
                Integer.toString(++id),
                String.join(
                    " ",
                    brand,
                    RANGES.get(random.nextInt(RANGES.size())),
                    titleCase(product.getKey())),
                "?q=" + URLEncoder.encode(product.getKey(), UTF_8),
                "sample.svg#" + category.toLowerCase(Locale.ROOT),
                brand,
                "€" + (4 + prices.nextInt(category.equals("Plants") ? 15 : 80)) + ".99",
                category + "\n"));
      }
    }
  }

  private static Map<String, String> categoriesBySubject() {
    Map<String, String> categories = new HashMap<>();
    for (String line : QueryDistribution.lines("categories.txt")) {
      String[] parts = line.split(": ", 2);
      Stream.of(parts[1].split(", ", -1)).forEach(subject -> categories.put(subject, parts[0]));
    }
    return categories;
  }

  private static String titleCase(String words) {
    return Stream.of(words.split(" ", -1))
        .map(
            word ->
                word.matches("and|for|on|to|with")
                    ? word
                    : word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
        .collect(Collectors.joining(" "));
  }
}
