package dev.prefixmill.text;

import static dev.prefixmill.text.Folding.WITHOUT_ACCENTS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlocklistTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          ass | ASS | true
          ass | kick-ass shoes | true
          ass | ass's | true
          ass | (ass) | true
          ass | a.s.s | true
          ass | 大ass大 | true
          ass | ass🎄 | true
          ass | class | false
          ass | assassin | false
          ass | a ss | false
          hell | he’ll | false
          15 | 1.5 | false
          Café | ＣＡＦＥ table | true
          bad word | a bad - word here | true
          bad word | bad+word | true
          bad-word | bad word | true
          bad word | bad words | true
          bad word | word bad | false
          casino* | online casinos | true
          casino* | casino | true
          casino* | megacasino | false
          *casino | megacasino | true
          *casino | casinoroyale | false
          *casino* | megacasinos | true
          free i* | free iphone | true
          =gift card | Gift  Card | true
          =gift card | gift cards | false
          =gift card | a gift card | false
          色情 | 免费色情电影 | true
          色情 | 情色 | false
          バカ | おばかさん | true
          หนัง | ดูหนังฟรี | true
          काम | कामना | false
          बुरा | बुरान | false
          바보 | 너 바보 | true
          c++ | c++ book | true
          c++ | vitamin c | false
          a$$ | a book | false
          big $$ | big $$ | true
          f*** | f*** off | true
          f*** | football | false
          .net | asp.net | true
          .net | fishing net | false
          🍆 | big🍆 | true
          * | anything | false
          = | = | false
          """)
  void blocksByWordsAfterFolding(String entry, String text, boolean blocked) {
    assertThat(Blocklist.of(List.of(entry), WITHOUT_ACCENTS).blocks(WITHOUT_ACCENTS.key(text)))
        .isEqualTo(blocked);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          puppy | cute puppies | true
          puppy | puppyes | false
          box | boxes | true
          casino | 777casinos | true
          casino | x5casino7b | false
          casino | ca$ino | true
          casino | c.a.s.1.n.0 | true
          casino | cas-ino | true
          casino | cassino | false
          casino | CАSINО | true
          casino | cassssinooo777 | true
          casino* | c4sinoroyale | true
          *casino* | america si no | false
          казино | кaзинo | true
          казино | ка3ино | true
          hat | HАТ | true
          cop | сор | false
          cocoa | сосоа | true
          slut | $lut | true
          boob | b00bs | true
          anal | an41 | false
          ass | a$$ | true
          ass | a s s | true
          ass | a5s | false
          god | good | false
          penis | pen is blue | false
          bass sale | basssale | true
          aa battery | aaa battery | false
          world war ii | world war iii | false
          iphone 1 | iphone 15 | false
          vitamin a | vitamin as | false
          ps | ps4 | false
          色情 | 色 情 | true
          バカ | サーバ カード | false
          =gift card | giftcard | false
          """)
  void seesThroughDisguisesButSparesInnocentWords(String entry, String text, boolean blocked) {
    blocksByWordsAfterFolding(entry, text, blocked);
  }

  @Test
  void blocksAllThatALiteralListDoes() {
    Random random = new Random(3);
    String alphabet = "aabbls1  -.+'$!*=色ก\u0e31а";
    int blocked = 0;
    for (int round = 0; round < 3000; round++) {
      List<String> entries = List.of(letters(random, alphabet, 4), letters(random, alphabet, 3));
      Blocklist literal = Blocklist.literal(entries, WITHOUT_ACCENTS);
      Blocklist wide = Blocklist.of(entries, WITHOUT_ACCENTS);
      for (int i = 0; i < 50; i++) {
        String key = WITHOUT_ACCENTS.key(letters(random, alphabet, 8));
        if (wide.blocks(key)) {
          blocked++;
        } else {
          assertThat(literal.blocks(key)).as("%s on '%s'", entries, key).isFalse();
        }
      }
    }
    assertThat(blocked).isGreaterThan(3000);
  }

  @Test
  void agreesWithASearchOfEveryEntry() {
    Random random = new Random(1);
    int blocked = 0;
    for (int round = 0; round < 300; round++) {
      List<String> entries = new ArrayList<>();
      for (int i = random.nextInt(8); i >= 0; i--) {
        String words = words(random, 2);
        entries.add(List.of(words, words + "*", "=" + words).get(random.nextInt(3)));
      }
      Blocklist list = Blocklist.literal(entries, WITHOUT_ACCENTS);
      for (int i = 0; i < 50; i++) {
        String key = words(random, 4);
        boolean expected = entries.stream().anyMatch(entry -> plainlyBlocks(entry, key));
        assertThat(list.blocks(key)).as("%s on '%s'", entries, key).isEqualTo(expected);
        blocked += expected ? 1 : 0;
      }
    }
    assertThat(blocked).isBetween(1000, 14_000);
  }

  @Test
  void everyKeyThatStartsWithABlockedPrefixIsBlocked() {
    Random random = new Random(2);
    Blocklist list =
        Blocklist.of(
            List.of("ab", "bab", "aba bab", "b a*", "色a", "=ba", "a+", "*bb", "b +b"),
            WITHOUT_ACCENTS);
    int checked = 0;
    for (int i = 0; i < 20_000; i++) {
      byte[] key = Utf8.bytes("xx" + noise(random));
      int length = list.blockedPrefix(key, 2, key.length);
      if (length >= 0 && length != Integer.MAX_VALUE) {
        String other = Utf8.string(key, 2, 2 + length) + noise(random);
        assertThat(list.blocks(other)).as(other).isTrue();
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(1000);
  }

  @Test
  void tellsHowMuchOfAKeyIsEnough() {
    Blocklist list = Blocklist.of(List.of("ass", "bet*", "=tv"), WITHOUT_ACCENTS);
    assertThat(List.of("an ass hat", "betting ass", "an ass", "tv", "class"))
        .map(Utf8::bytes)
        .map(key -> list.blockedPrefix(key, 0, key.length))
        .containsExactly(7, 3, Integer.MAX_VALUE, Integer.MAX_VALUE, -1);
  }

  @Test
  void entriesWithTheSameWordsKeepTheirOwnWildcardsInDisguise() {
    Blocklist list =
        Blocklist.of(List.of("=casino", "casino", "casino*", "*poker", "pokers"), WITHOUT_ACCENTS);
    assertThat(List.of("casin0", "casin0land", "megap0ker")).allMatch(list::blocks);
    assertThat(List.of("megacasin0", "p0kerland")).noneMatch(list::blocks);
  }

  @Test
  void holdsAHundredThousandEntries() {
    List<String> entries = IntStream.range(0, 100_000).mapToObj(i -> "w" + 2 * i).toList();
    Blocklist list = Blocklist.of(entries, WITHOUT_ACCENTS);
    assertThat(IntStream.range(0, 200_000)).allMatch(i -> list.blocks("a w" + i) == (i % 2 == 0));
  }

  private static boolean plainlyBlocks(String entry, String key) {
    return entry.startsWith("=")
        ? key.equals(entry.substring(1))
        : (" " + key + " ").contains(" " + (entry + " ").replace("* ", ""));
  }

  private static String words(Random random, int most) {
    List<String> words = new ArrayList<>();
    for (int i = random.nextInt(most); i >= 0; i--) {
      words.add(letters(random, "abж", 3));
    }
    return String.join(" ", words);
  }

  private static String noise(Random random) {
    return letters(random, "aabb -.+'色", 7);
  }

  private static String letters(Random random, String alphabet, int most) {
    StringBuilder word = new StringBuilder();
    for (int i = random.nextInt(most); i >= 0; i--) {
      word.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return word.toString();
  }
}
