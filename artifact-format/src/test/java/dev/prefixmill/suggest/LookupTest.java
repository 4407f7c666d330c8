package dev.prefixmill.suggest;

import static dev.prefixmill.suggest.Served.ranked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookupTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      gar          | Garden Hose       | [Gar]den Hose
      hauptstrass  | Hauptstraße 12    | [Hauptstraß]e 12
      hauptstras   | Hauptstraße 12    | [Hauptstraß]e 12
      oeuv         | Œuvre             | [Œuv]re
      🎄 li        | 🎄 lights         | [🎄 li]ghts
      li           | 🎄 lights         | 🎄 [li]ghts
      ❤            | ❤️ mug            | [❤️] mug
      삭           | 사과 주스          | [사과] 주스
      क            | किताब             | [कि]ताब
      घर क         | किताब घर          | [कि]ताब [घर]
      usb          | ＵＳＢ hub         | [ＵＳＢ] hub
      12 weiss     | Weiß Größe 12     | [Weiß] Größe [12]
      parts bik    | used bike parts   | used [bik]e [parts]
      man          | spider-man        | spider-[man]
      d'           | best d'angelo     | best [d']angelo
      手机          | iphone手机壳       | iphone[手机]壳
      grden        | Garden Hose       | [Garden] Hose
      strase       | Große Straße 12   | Große [Straße] 12
      fotosinthesis | photosynthesis   | photosynthesis
      """)
  void highlightsMarkWhatWasTypedInTheShownText(String typed, String text, String marked) {
    try (Served served = new Served(folder, ranked(text))) {
      int[] ranges = served.answer(LookupRequest.of(typed)).highlight(0);
      StringBuilder shown = new StringBuilder(text);
      for (int i = ranges.length - 1; i >= 0; i--) {
        shown.insert(ranges[i], i % 2 == 0 ? '[' : ']');
      }
      assertThat(shown.toString()).isEqualTo(marked);
    }
  }

  @Test
  void eachTypedWordNeedsAWordOfItsOwn() {
    try (Served served =
        new Served(folder, ranked("used bike", "bike bell", "bikes", "learn c++", "learn c"))) {
      assertThat(served.texts("bike b", "word")).containsExactly("bike bell");
      assertThat(served.texts("bike ", "word")).containsExactly("used bike", "bike bell");
      assertThat(served.texts("c learn", "word")).containsExactly("learn c");
    }
  }

  @Test
  void soundsAreALastResortAndNeverChangeNumbers() {
    try (Served served =
        new Served(
            folder, ranked("phone 15", "knife set", "philosophy of thermodynamics volume 2"))) {
      assertThat(served.texts("nife", "sound")).containsExactly("knife set");
      assertThat(served.texts("fown 15")).containsExactly("phone 15");
      assertThat(served.texts("fown 17")).isEmpty();
      assertThat(served.texts("filosofy uv thermodinamiks volum 2")).hasSize(1);
      assertThat(served.texts("filosofy uv thermodinamiks volum 3")).isEmpty();
    }
  }

  @Test
  void aKindThatWasNotCompiledIsSkipped() {
    try (Served served =
        new Served(folder, ranked("garden hose").kinds(Set.of(MatchKind.PREFIX)))) {
      assertThat(served.texts("grden")).isEmpty();
      assertThat(served.texts("hose")).isEmpty();
    }
  }

  @Test
  void listsRefillPastThousandsOfBlockedQueries() {
    VersionBuilder base =
        new VersionBuilder().shards(2).add("bad", 9000).add("badge", 2).add("bag", 1);
    for (int i = 0; i < 5000; i++) {
      base.add("bad " + i, 10 + i);
    }
    try (Served served =
        new Served(
            folder, base, null, Rules.plain("r", List.of("bad"), List.of("bad idea", "Banner")))) {
      assertThat(served.texts("ba")).containsExactly("Banner", "badge", "bag");
    }
  }

  @Test
  void anOverlayEndsAtItsExpiryWithNoReload() {
    VersionBuilder overlay =
        new VersionBuilder()
            .add("gazebo", 5000)
            .total("", 1000)
            .expiresAt(Instant.ofEpochMilli(60));
    try (Served served = new Served(folder, ranked("garden"), overlay, Rules.NONE)) {
      Lookup lookup = new Lookup();
      assertThat(Served.texts(lookup.suggest(served.index, LookupRequest.of("ga"), 59)))
          .containsExactly("gazebo", "garden");
      assertThat(Served.texts(lookup.trending(served.index, "", 10, 59))).containsExactly("gazebo");
      assertThat(served.index.versions(59)).contains("overlay=");
      assertThat(Served.texts(lookup.suggest(served.index, LookupRequest.of("ga"), 60)))
          .containsExactly("garden");
      assertThat(lookup.trending(served.index, "", 10, 60).size()).isZero();
      assertThat(served.index.versions(60)).doesNotContain("overlay=");
    }
  }

  @Test
  void anOverlayKeepsItsShareOfANewBaseAndObeysItsBlocklist() {
    VersionBuilder base =
        new VersionBuilder()
            .add("garden", 600)
            .add("gate", 400)
            .attach(Attachment.BLOCKLIST, Utf8.bytes("gadget\n"));
    VersionBuilder overlay = new VersionBuilder().add("gazebo", 5).add("gadget", 9).total("", 10);
    try (Served served =
        new Served(folder, base, overlay, Rules.plain("r", List.of(), List.of("gadget sale")))) {
      assertThat(served.texts("ga")).containsExactly("garden", "gazebo", "gate");
    }
  }

  @Test
  void anOverlayThatWasFoldedAnotherWayIsLeftOut() {
    VersionBuilder base = new VersionBuilder(Folding.WITH_ACCENTS).add("café", 1);
    try (Served served = new Served(folder, base, ranked("café"), Rules.NONE)) {
      assertThat(served.texts("caf")).containsExactly("café");
    }
  }

  @Test
  void aContextLeadsAndTheGlobalListFillsUp() {
    VersionBuilder base = ranked("weather", "wetter").add("Österreich", "wetter", 3);
    try (Served served = new Served(folder, base)) {
      assertThat(
              Served.texts(served.answer(new LookupRequest("we", 10, MatchKind.ALL, "OSTERREICH"))))
          .containsExactly("wetter", "weather");
      assertThat(Served.texts(served.answer(new LookupRequest("we", 10, MatchKind.ALL, "Mars"))))
          .containsExactly("weather", "wetter");
    }
  }

  @Test
  void theLongestTextsSurviveWhole() {
    List<String> texts =
        List.of("A".repeat(200), "𠮷".repeat(200), "뷁".repeat(133), "Éß".repeat(100));
    try (Served served = new Served(folder, ranked(texts.toArray(new String[0])))) {
      texts.forEach(text -> assertThat(served.texts(text)).containsExactly(text));
      assertThat(served.texts("ﷺ".repeat(200))).isEmpty();
    }
    assertThatThrownBy(() -> LookupRequest.of("a".repeat(201)))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("200 characters");
  }

  @Test
  void aReplyIsTheDocumentedJsonAndKeepsMarkupAndControlsInert() {
    VersionBuilder base = new VersionBuilder().add("garden hose", 300).add("<b>\"£\\", 1);
    try (Served served =
        new Served(folder, base, null, Rules.plain("r", List.of(), List.of("Gala")))) {
      JsonReplyWriter reply = new JsonReplyWriter();
      reply.suggestions("GA", served.answer(LookupRequest.of("GA")));
      assertThat(reply.toString().replaceAll("(?<=\"likelihood\":)0\\.\\d{0,3}[1-9]", "L"))
          .isEqualTo(
              """
              {"query":"GA","suggestions":[\
              {"text":"Gala","score":0.0,"likelihood":L,"match":"prefix","trending":false,"highlight":[[0,2]],"pinned":true},\
              {"text":"garden hose","score":5.707,"likelihood":L,"match":"prefix","trending":false,"highlight":[[0,2]]}]}\
              """);
      reply.openSearch("<\u001B\u009B", served.answer(LookupRequest.of("<")));
      assertThat(reply.toString())
          .isEqualTo("[\"\\u003c\\u001b\\u009b\",[\"\\u003cb\\u003e\\\"£\\\\\"]]");
    }
  }

  @Test
  void aStageExaminesOnlyItsBudgetButPrefixesAndBlockedEntriesAreFree() {
    VersionBuilder base = new VersionBuilder().nearDuplicates(NearDuplicatePolicy.KEEP).budget(3);
    for (int i = 0; i < 9; i++) {
      base.add((i < 4 ? "bad" : "green") + " tea " + i, 100 - i);
    }
    try (Served served =
        new Served(folder, base, null, Rules.plain("r", List.of("bad"), List.of()))) {
      assertThat(served.texts("tea")).containsExactly("green tea 4", "green tea 5", "green tea 6");
      assertThat(served.texts("green")).hasSize(5);
    }
  }
}
