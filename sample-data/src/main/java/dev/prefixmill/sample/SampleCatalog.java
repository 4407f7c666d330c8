package dev.prefixmill.sample;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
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

  /** Writes the catalogue as CSV, replacing any file of that name. */
  public static void write(Path file) throws IOException {
    Random random = new Random(1);
    int id = 1000;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,title,url,image\n");
      for (String product : QueryDistribution.refinements("en")) {
        String title =
            String.join(
                " ",
                BRANDS.get(random.nextInt(BRANDS.size())),
                RANGES.get(random.nextInt(RANGES.size())),
                titleCase(product));
        out.write(++id + "," + title + ",?q=" + URLEncoder.encode(product, UTF_8) + ",page.svg\n");
      }
    }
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
