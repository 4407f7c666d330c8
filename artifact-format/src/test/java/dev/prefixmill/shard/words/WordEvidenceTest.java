package dev.prefixmill.shard.words;

import static dev.prefixmill.shard.words.TitleWords.Ending.CLOSES;
import static dev.prefixmill.shard.words.TitleWords.Ending.DANGLES;
import static dev.prefixmill.shard.words.TitleWords.Ending.MODIFIES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.text.Utf8;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WordEvidenceTest {
  private final Random random = new Random(1);

  @Test
  void wordsAndPairsKeepTheirCounts() {
    WordEvidence evidence = open(garden());
    WordIds ids = evidence.ids();
    EntryRange range = new EntryRange();
    ids.startingWith(Arrays.copyOf(Utf8.bytes("ho"), 16), 0, 2, range);
    List<Integer> partners = new ArrayList<>();
    evidence.forEachPartner(ids.of("reel"), range, 5, (word, count) -> partners.add(word));

    assertThat(evidence.uses(range.from, range.to)).isEqualTo(16);
    assertThat(evidence.endings(ids.of("hose"))).isEqualTo(4);
    assertThat(evidence.together(ids.of("reel"), ids.of("hose"))).isEqualTo(3);
    assertThat(evidence.together(ids.of("hose"), ids.of("reel"))).isEqualTo(3);
    assertThat(evidence.together(ids.of("hook"), ids.of("reel"))).isZero();
    assertThat(partners).containsExactly(ids.of("hose"));
    assertThat(ids.of("hos")).isEqualTo(WordIds.UNKNOWN);
    assertThat(evidence.titles()).isNull();
  }

  @Test
  void aPairThatIsAddedAgainIsSummedUpToTheLargestCount() {
    WordEvidenceWriter writer = garden();
    writer.addPair("reel", "hose", 4);
    writer.addPair("hook", "reel", 60_000);
    writer.addPair("hook", "reel", 60_000);
    WordEvidence evidence = open(writer);
    WordIds ids = evidence.ids();

    assertThat(evidence.together(ids.of("hose"), ids.of("reel"))).isEqualTo(7);
    assertThat(evidence.together(ids.of("reel"), ids.of("hook"))).isEqualTo(65_535);
  }

  @Test
  void aFlippedBitIsRefusedByName() {
    byte[] file = garden().toBytes();
    file[file.length / 3] ^= 1;

    assertThatThrownBy(() -> WordEvidence.open("0000.evidence", ByteBuffer.wrap(file)))
        .hasMessageContaining("0000.evidence");
  }

  @Test
  void aHeadNounCountsInEitherNumber() {
    WordEvidence evidence =
        open(ofTitles(List.of("garden hose with reel", "soaker hoses, 2 pack", "hose reel")));
    int hoses = evidence.ids().of("hoses");

    assertThat(evidence.titles().count(hoses)).isEqualTo(3);
    assertThat(evidence.titles().headings(hoses)).isEqualTo(2);
    assertThat(evidence.titles().headings(evidence.ids().of("pack"))).isZero();
  }

  @Test
  void aNameEndsOnlyOnAWordThatComesBeforeAPause() {
    WordEvidence evidence =
        open(
            ofTitles(
                List.of("acme 4 in. faucet featuring spray, chrome", "acme brass tap for baths")));

    assertThat(Stream.of("acme", "faucet", "spray", "chrome", "tap", "brass", "4", "featuring"))
        .map(word -> evidence.ending(evidence.ids().of(word)))
        .containsExactly(CLOSES, CLOSES, CLOSES, CLOSES, CLOSES, MODIFIES, DANGLES, DANGLES);
  }

  @Test
  void aWholeSampleHasTheTitlesThatAPlainSearchFinds() {
    List<String> titles = Stream.generate(() -> words(4)).distinct().limit(400).toList();
    WordEvidence evidence = open(ofTitles(titles));
    TitleSample sample = new TitleSample(evidence.titles());
    for (int round = 0; round < 200; round++) {
      List<String> typed = List.of(words(2).split(" ", -1));
      sample.open(typed.stream().mapToInt(evidence.ids()::of).toArray(), 2, Long.SIZE);

      assertThat(sample.isWhole()).isTrue();
      assertThat((long) sample.size())
          .isEqualTo(
              titles.stream()
                  .filter(title -> List.of(title.split(" ", -1)).containsAll(typed))
                  .count());
    }
  }

  @Test
  void theBytesDoNotDependOnTheOrderOfTheTitles() {
    List<String> titles = new ArrayList<>(Stream.generate(() -> words(3)).limit(100).toList());
    byte[] first = ofTitles(titles).toBytes();
    Collections.shuffle(titles, random);

    assertThat(ofTitles(titles).toBytes()).isEqualTo(first);
  }

  private String words(int count) {
    return String.join(
        " ",
        random
            .ints(0, 25)
            .distinct()
            .limit(count)
            .mapToObj(n -> "wq" + (char) ('a' + n) + "k")
            .toList());
  }

  private static WordEvidenceWriter garden() {
    WordEvidenceWriter writer = new WordEvidenceWriter();
    writer.addWord("reel", 5, 5);
    writer.addWord("hose", 9, 4);
    writer.addWord("hook", 7, 1);
    writer.addPair("hose", "reel", 3);
    return writer;
  }

  private static WordEvidenceWriter ofTitles(List<String> titles) {
    WordEvidenceWriter writer = new WordEvidenceWriter();
    for (String title : titles) {
      writer.addTitle(
          title, title.replaceAll(" (with|for|featuring) .*|,.*", "").replaceAll(".* ", ""), "");
    }
    return writer;
  }

  private static WordEvidence open(WordEvidenceWriter writer) {
    return WordEvidence.open("file", ByteBuffer.wrap(writer.toBytes()));
  }
}
