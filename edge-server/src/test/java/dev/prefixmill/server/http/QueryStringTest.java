package dev.prefixmill.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.MatchKind;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryStringTest {
  @Test
  void readsItsParametersAndIgnoresOthers() {
    assertThat(
            QueryString.parse(
                "qq=1&context=de&&q=a+b%3D=&match=typo%2Cprefix&limit=07&items=3&categories=2&x=%zz"))
        .isEqualTo(
            new QueryString("a b==", 7, Set.of(MatchKind.PREFIX, MatchKind.TYPO), "de", 3, 2));
    assertThat(QueryString.parse("q")).isEqualTo(new QueryString("", 10, MatchKind.ALL, "", 0, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          limit=3                   | q is missing
          q=a&q=b                   | given twice
          q=a&limit=0               | 1 to 50
          q=a&limit=51              | 1 to 50
          q=a&limit=-1              | 1 to 50
          q=a&limit=                | 1 to 50
          q=a&limit=1.5             | 1 to 50
          q=a&limit=4294967306      | 1 to 50
          q=a&categories=4          | 0 to 3
          q=a&match=fuzzy           | not a kind of match
          q=100%                    | %25
          q=%4&limit=1              | %25
          q=%zz                     | %25
          q=caf%E9                  | not UTF-8
          q=%C0%AF                  | not UTF-8
          q=a&context=%ED%A0%80     | not UTF-8
          """)
  void namesWhatIsWrong(String raw, String message) {
    assertThatThrownBy(() -> QueryString.parse(raw).typed())
        .isInstanceOfSatisfying(Failure.class, f -> assertThat(f.isWrongUsage()).isTrue())
        .hasMessageContaining(message);
  }

  @Test
  void anyTextSurvivesEscapedOrAsRawBytes() {
    Random random = new Random(1);
    int[] alphabet = "a &=+%?#é中😀\uFFFD\0\"".codePoints().toArray();
    for (int round = 0; round < 5_000; round++) {
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(12), 0, alphabet.length)
          .forEach(i -> text.appendCodePoint(alphabet[i]));
      String escaped = URLEncoder.encode(text.toString(), UTF_8);
      String raw =
          new String(text.toString().getBytes(UTF_8), ISO_8859_1)
              .replace("%", "%25")
              .replace("&", "%26")
              .replace("+", "%2B");
      assertThat(QueryString.parse("q=" + escaped).typed()).isEqualTo(text.toString());
      assertThat(QueryString.parse("q=" + raw + "&limit=1").typed()).isEqualTo(text.toString());
    }
  }

  @Test
  void mutatedInputIsRefusedOrReadAsTheJdkReadsIt() {
    Random random = new Random(2);
    String pieces = "%&=+qE9C3,1-\u00ff\u00c3\u00a9\0";
    String sound = "q=caf%C3%A9+x&limit=12&match=prefix,typo&context=de";
    int read = 0;
    for (int round = 0; round < 100_000; round++) {
      StringBuilder raw = new StringBuilder(sound);
      for (int edits = 1 + random.nextInt(5); edits > 0 && !raw.isEmpty(); edits--) {
        int at = random.nextInt(raw.length());
        char piece = pieces.charAt(random.nextInt(pieces.length()));
        switch (random.nextInt(4)) {
          case 0 -> raw.deleteCharAt(at);
          case 1 -> raw.insert(at, piece);
          case 2 -> raw.setCharAt(at, piece);
          default -> raw.setLength(at);
        }
      }
      QueryString parsed;
      try {
        parsed = QueryString.parse(raw.toString());
      } catch (Failure refusal) {
        assertThat(refusal.isWrongUsage()).isTrue();
        continue;
      }
      read++;
      assertThat(parsed.limit()).isBetween(1, 50);
      assertThat(parsed.q()).as(raw.toString()).isEqualTo(typedByTheJdk(raw.toString()));
    }
    assertThat(read).isBetween(10_000, 90_000);
  }

  private static String typedByTheJdk(String raw) {
    return Arrays.stream(raw.split("&", -1))
        .map(pair -> pair.split("=", 2))
        .filter(pair -> pair[0].equals("q"))
        .map(pair -> pair.length == 1 ? "" : URLDecoder.decode(pair[1], ISO_8859_1))
        .map(bytes -> new String(bytes.getBytes(ISO_8859_1), UTF_8))
        .findFirst()
        .orElse(null);
  }
}
