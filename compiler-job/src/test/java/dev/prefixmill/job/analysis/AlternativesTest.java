package dev.prefixmill.job.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The analyzer and the lookup together, without Spark. Brackets show the highlights. */
class AlternativesTest {
  private static final Set<MatchKind> KINDS = Set.of(MatchKind.PREFIX, MatchKind.WORD);
  private static final Map<Dictionary.Table, Map<String, String>> TABLES =
      Map.of(
          Dictionary.Table.COMPOUNDS,
          Map.of("lunchbox", "lunch box"),
          Dictionary.Table.LANGUAGES,
          Map.of("japanese", "", "chinese", ""),
          Dictionary.Table.SYNONYMS,
          Synonyms.table(
              List.of(
                  new Synonyms.Rule("couch", "Sofa"),
                  new Synonyms.Rule("st", "street"),
                  new Synonyms.Rule("tv", "television"),
                  new Synonyms.Rule("New York", "NY"),
                  new Synonyms.Rule("New York", "big apple"),
                  new Synonyms.Rule("ps4", "playstation 4"),
                  new Synonyms.Rule("bag of chips", "crisps"),
                  new Synonyms.Rule("耳麦", "耳机")),
              Folding.WITHOUT_ACCENTS));

  private static final Lookup LOOKUP = new Lookup();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      boxes tool       | [Tool] [Box]
      ~shelf ~         | Oak [Shelves]
      4070 rt          | [RT]X[4070] Ti
      ps5slim          | Sony [PS] [5] [Slim]
      1.5l             | Bottle [1.5] [L]
      tshirts red      | [Red] [T-Shirt]
      lunch box        | Kids [Lunchbox]
      lunchbox         | Kids [Lunch Box]
      levi's jeans     | [Jeans] [Levis]
      ~eau ~           | Pompe d'[Eau]
      köln dom         | [Koeln] [Dom]
      gruene           | Die [Grüne] Tonne
      shoes for the ru | [Ru]nning [Shoes]
      ~наушник ~       | Белые [Наушники]
      الكتاب           | [كتاب] جديد
      蓝牙充电盒        | [蓝牙]耳机[充电盒]
      充电 蓝牙         | [蓝牙]耳机[充电]盒
      erji             | 无线[耳机]
      wu xian e        | [无线耳]机
      yinhangka        | [银行卡]
      nvzhuang         | [女装]
      iphonesj         | [iPhone手机]壳
      とうきょうたわ     | [東京タワ]ー
      東京えk           | [東京駅]
      わいやれs         | [ワイヤレ]スイヤホン
      ㄱㅊㅉㄱㄹ         | [김치찌개 레]시피
      ㄹㅅㅍ            | 김치찌개 [레시피]
      couch b          | [Sofa] [B]ed
      cou              | Two [Sofas]
      ~main st ~       | [Main] [Street]
      new york ti      | [NY] [Ti]mes
      big tv           | [Big] [Television]
      shoujike         | 苹果[手机壳]
      にほんしゅ        | [日本酒]
      ps4 pro          | [PlayStation 4] [Pro]
      bag of chips     | Salted [Crisps]
      耳麦             | 无线[耳机]
      """)
  void aQueryIsFoundAndHighlighted(String typed, String shown) {
    assertThat(list(typed, index(1, List.of(shown.replaceAll("[\\[\\]]", "")))))
        .containsExactly(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      news york            | new york
      cars                 | carpet
      12 inch              | 1 2 inch
      15l                  | bottle 1.5 l
      ps4                  | ps vita 4 gb
      coffee without sugar | coffee sugar
      coffee with sugar | coffee without sugar
      b&d                  | 便当
      the w                | big wall
      box box              | tool boxes
      线耳                 | 无线耳机
      xian                 | 无线耳机
      street               | main st
      york                 | ny times
      new                  | big apple
      co                   | sofa bed
      """)
  void anUnrelatedQueryIsNotFound(String typed, String query) {
    assertThat(list(typed, index(1, List.of(query)))).isEmpty();
  }

  @Test
  void anAlternativeRanksBelowAnExactMatchHoweverHeavy() {
    assertThat(list("knife", index(1, List.of("kitchen knives", "bread knife", "knife rack"))))
        .containsExactly("[knife] rack", "bread [knife]", "kitchen [knives]");
  }

  @Test
  void aLogInOneAlphabetStoresNoReadings() {
    try (Version base = publish(1, List.of("garden hoses", "наушники"))) {
      assertThat(base.shards().get(0).table("").hasReadings()).isFalse();
    }
  }

  /** Small shards always read all of a word's postings, and a large one takes every short cut. */
  @Test
  void answersDoNotDependOnTheShards() {
    Random random = new Random(5);
    List<String> words =
        List.of(
            "box boxes the for lunch lunchbox rtx4070 rtx 4070 4 ps4 t-shirt d'olive olives sofa street ny 无线 耳机 无线耳机充电 银行 東京タワー 김치 b"
                .split(" ", -1));
    List<String> typed = new ArrayList<>(words);
    typed.addAll(
        List.of(
            "couch", "st", "tshirt", "olive", "wuxian", "wx", "充电耳机", "无线e", "とうき", "ㄱㅊ", "bo",
            "40"));
    List<String> queries = Stream.generate(() -> text(words, 4, random)).limit(4000).toList();
    SuggestIndex whole = index(1, queries);
    SuggestIndex split = index(90, queries);
    int found = 0;
    for (int i = 0; i < 1500; i++) {
      String text = text(typed, 4, random) + (random.nextInt(4) == 0 ? " " : "");
      List<String> expected = list(text, split);
      assertThat(list(text, whole)).as(text).isEqualTo(expected);
      found += expected.isEmpty() ? 0 : 1;
    }
    assertThat(found).isGreaterThan(500);
  }

  @Test
  void oddTextsAreAnalyzedAndLookedUpWithoutAFault() {
    Supplier<String> odd =
        OddTexts.of(
            9,
            "a|s|es|1|.|'|-|&| |ü|ß|İ|ﬁ|㍿|ｶﾞ|ー|っ|行|𠮷|한|ㄳ|ผ้|ال|ज़ि|״|🎄|\u0301|+|#|sofa|ny|™|½");
    List<String> queries = new ArrayList<>(Stream.generate(odd).limit(3000).toList());
    queries.addAll(List.of("行".repeat(200), "a1 ".repeat(66), "한".repeat(200)));
    SuggestIndex index = index(2, queries);
    assertThat(
            Stream.concat(
                    Stream.generate(odd).limit(4000),
                    Stream.of("hang".repeat(50), "h".repeat(200), "a ".repeat(99), "1a".repeat(99)))
                .mapToInt(text -> list(text, index).size())
                .sum())
        .isGreaterThan(4000);
  }

  private static String text(List<String> words, int most, Random random) {
    return random
        .ints(1 + random.nextInt(most), 0, words.size())
        .mapToObj(words::get)
        .collect(Collectors.joining(" "));
  }

  private static List<String> list(String typed, SuggestIndex index) {
    return Bracketed.rows(LOOKUP.suggest(index, new LookupRequest(typed, 10, KINDS, ""), 0));
  }

  private SuggestIndex index(int shards, List<String> queries) {
    return SuggestIndex.of(publish(shards, queries), null, Rules.NONE);
  }

  /** The first query is the heaviest. */
  private Version publish(int shards, List<String> queries) {
    Analyzer analyzer =
        new Analyzer(table -> TABLES.getOrDefault(table, Map.of())::get, Folding.WITHOUT_ACCENTS);
    VersionBuilder base =
        new VersionBuilder().kinds(KINDS).shards(shards).analyzer(analyzer::analyze);
    for (int i = 0; i < queries.size(); i++) {
      base.add(queries.get(i), queries.size() - i);
    }
    Store store = Store.local(folder.resolve("store" + shards));
    base.publish(store, Layer.BASE);
    return store.openCurrent(Layer.BASE);
  }
}
