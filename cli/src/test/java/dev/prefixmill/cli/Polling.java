package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.function.BooleanSupplier;

/** Waits for another process to come round. */
final class Polling {
  private Polling() {}

  static String get(String url) {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      return "unreachable";
    }
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    await("the condition", condition);
  }

  static void await(String what, BooleanSupplier condition) throws InterruptedException {
    for (int tries = 0; !condition.getAsBoolean(); tries++) {
      assertThat(tries).as("tries for %s, 200 ms apart", what).isLessThan(900);
      Thread.sleep(200);
    }
  }
}
