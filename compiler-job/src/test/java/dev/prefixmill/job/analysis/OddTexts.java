package dev.prefixmill.job.analysis;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Seeded texts of one to nine random pieces. */
final class OddTexts {
  private OddTexts() {}

  /** Takes the pieces with a vertical bar between them. */
  static Supplier<String> of(int seed, String pieces) {
    Random random = new Random(seed);
    List<String> bits = List.of(pieces.split("\\|", -1));
    return () ->
        random
            .ints(1 + random.nextInt(9), 0, bits.size())
            .mapToObj(bits::get)
            .collect(Collectors.joining());
  }
}
