package dev.prefixmill.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  @Test
  void readsWhatItWrites() {
    Map<String, Object> value =
        Json.object("z", List.of(1L, 2.5, true, "\"é🎄\n"), "none", null, "a", Map.of());
    assertThat(Json.write(value))
        .isEqualTo("{\"z\":[1,2.5,true,\"\\\"é🎄\\n\"],\"none\":null,\"a\":{}}");
    assertThat(Json.parse(Json.pretty(value))).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{", "[1,", "{} {}", "{\"a\":99999999999999999999}", "nope"})
  void refusesWhatIsNotOneValue(String text) {
    assertThatThrownBy(() -> Json.parse(text)).isInstanceOf(Failure.class);
  }

  @Test
  void refusesNestingThatWouldExhaustTheStack() {
    assertThatThrownBy(() -> Json.parse("[".repeat(100_000))).isInstanceOf(Failure.class);
  }

  @Test
  void writesOtherTypesAsTheirStrings() {
    assertThat(
            Json.write(List.of(Instant.EPOCH, Path.of("a"), Layer.BASE, NearDuplicatePolicy.FOLD)))
        .isEqualTo("[\"1970-01-01T00:00:00Z\",\"a\",\"base\",\"fold\"]");
  }

  @Test
  void indentsAsManifestsAreStored() {
    Object value =
        Json.object("a", List.of(1L << 40, 1e21), "b", List.of(), "c", Map.of(), "d", null);
    assertThat(Json.pretty(value))
        .isEqualTo(
            """
        {
          "a": [
            1099511627776,
            1.0E21
          ],
          "b": [],
          "c": {},
          "d": null
        }""");
  }

  @Test
  void namesAFieldOfTheWrongType() {
    assertThatThrownBy(() -> JsonObject.parse("{\"size\":\"7\"}").integer("size"))
        .hasMessageContaining("'size'");
  }
}
