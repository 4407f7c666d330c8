package dev.prefixmill.job.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.DictionaryWriter;
import dev.prefixmill.shard.pack.Container;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.analysis.Language;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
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

/** What is learned from some queries, and then found in them. Brackets show the highlights. */
class FormsTest {
  private static final Folding FOLDING = Folding.WITHOUT_ACCENTS;
  private static final Set<MatchKind> KINDS = Set.of(MatchKind.PREFIX, MatchKind.WORD);

  /** Each line has ways to write one thing. */
  private static final List<List<String>> SPELLINGS =
      """
      battery|batteries
      knife|knives
      box|boxes
      child|children
      3|three
      12|twelve
      5th|fifth
      rocky 4|rocky iv|rocky four
      27 inch|27"|27in|27 inches
      6 ft|6 foot|6 feet|6'
      1.5 l|1,5 l|1.5 litres
      1-1/2|1 1/2|1½
      10,000|10000|10.000
      140x200|140×200|140 x 200
      6204-2rs|62042rs
      s.h.i.e.l.d.|shield
      t-shirt|tshirt
      salt & pepper|salt and pepper
      運動鞋|运动鞋
      ヴァイオリン|バイオリン
      београд|beograd
      """
          .lines()
          .map(line -> List.of(line.split("\\|", -1)))
          .toList();

  private final Lookup lookup = new Lookup();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          rocky 4          | [Rocky] [IV] Poster      |
          rocky iv         | [Rocky] [4] Poster       |
          gta 5            | [GTA] [V]                |
          scrolls 5        | [Scrolls] [V] Skyrim     | scrolls iv oblivion
          1 piece          | [One] [Piece] Toilet     | 1 piece sink
          5th av           | [Fifth] [Av]enue         |
          third cake       | [3rd] Birthday [Cake]    |
          2x4              | Stud [2] in. [x] [4] in. |
          ~tv 27 inch ~    | [TV] [27"]               |
          18v drill        | [Drill] [18]-[Volt]      |
          ~240 volt~       | 120/[240] [Volt]         |
          rocky four       | [Rocky] [IV]             |
          21 pilots        | [Twenty One] [Pilots]    |
          0.5 mm bit       | [Bit] [.5] [mm]          |
          lead .5mm        | [Lead] [0.5] [mm]        |
          10000 btu        | Airco [10.000] [BTU]     |
          5w bulb          | [Bulb] [5] [Watt]        |
          vaiorin          | [ヴァイオリン]              |
          ~ankara ~        | [Ankara]'da Otel         |
          huizen           | Mooi [Huis]              | eettafel;kast voor slaapkamer;zwarte fiets
          twee mannen      | [2] [Man] Tent           | eettafel;kast voor slaapkamer;zwarte fiets
          evler            | Satılık [Ev]             | kadın ayakkabı;çanta;sandalye
          trap 1 1/2       | [Trap] [1½]              |
          4471208          | Gasket [4471-208]        |
          j.r.r. tolkien   | [JRR] [Tolkien]          |
          无线滑            | 羅技[無線滑]鼠             | 无线 无线
          ramen            | [ラーメン] 屋              |
          ヴァイオ          | 子供 [バイオ]リン          |
          겨울패딩점        | [겨울 패딩 점]퍼           |
          stoelen          | Houten [Stoel]           | eettafel;kast voor slaapkamer;zwarte fiets
          drei stuhle      | [3] [Stühle]             | tisch für kinder;schrank ohne türen
          gozlukler        | Güneş [Gözlük]           | kadın ayakkabı;çanta;sandalye
          tuolit           | Puinen [Tuoli]           | pöytä;sohva;keittiö lamppu
          krzesla          | Białe [Krzesło]          | stół;buty damskie;szafa
          soffor           | Grön [Soffa]             | säng och bord;lampa för köket
          """)
  void aQueryIsFoundAndHighlighted(String typed, String shown, String others) {
    assertThat(list(typed, indexOf(shown.replaceAll("[\\[\\]]", ""), others))).contains(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          1 phone       | i phone           |
          5 neck        | shirt v neck      |
          v neck        | neck 5            | v neck;shirt v neck
          1009          | cake mix          |
          1 piece       | one piece         |
          malcolm 10    | malcolm x         |
          ~12 ~         | size 1-2          |
          bit 5 mm      | bit .5 mm         |
          trap 1/2      | drain trap 1-1/2  |
          20 pilots     | twenty one pilots |
          2 wrench      | wrench 1/2        |
          1/2 wrench    | wrench 2 in 1     |
          ~27 inch ~    | 27 monitor in red | 5 in
          ~3 inch ~     | "halo 3"          | 5 in
          tw            | halo 2            |
          stoelen       | wooden stoel      | garden hose;lawn mower
          """)
  void aWordIsNotTakenForANumberNorANumberForAnother(String typed, String query, String others) {
    assertThat(plain(list(typed, indexOf(query, others)))).doesNotContain(query);
  }

  @Test
  void aRowThatAWordHasFoundStaysWhileItsOtherFormsAreTyped() {
    Random random = new Random(28);
    List<String> queries = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      List<List<String>> things = new ArrayList<>(SPELLINGS);
      Collections.shuffle(things, random);
      // Its own word keeps each list short, and stands between the numbers.
      String name =
          "q"
              + Integer.toString(i + 1000, 26)
                  .chars()
                  .mapToObj(c -> Character.toString(c < 'a' ? c + 65 : c))
                  .collect(Collectors.joining())
              + "k";
      queries.add(pick(things.get(0), random) + " " + name + " " + pick(things.get(1), random));
      texts.add(name + " " + pick(things.get(random.nextInt(2)), random) + " ");
    }
    SuggestIndex index = index(queries);

    int found = 0;
    for (int i = 0; i < texts.size(); i++) {
      String text = texts.get(i);
      if (plain(list(text, index)).contains(queries.get(i))) {
        found++;
        for (int end = text.indexOf(' '); end < text.length(); end++) {
          assertThat(plain(list(text.substring(0, end), index)))
              .as("'%s' on the way to '%s'", text.substring(0, end), text)
              .contains(queries.get(i));
        }
      }
    }
    assertThat(found).isGreaterThan(380);
  }

  @Test
  void oddTextsAreAnalyzedAndLookedUpWithoutAFault() {
    Supplier<String> odd =
        OddTexts.of(
            3,
            "1|2|00|.|,|/|-|_|'|\"|×|*|½| | | |x|in|ft|iv|v|one|twenty|th|rocky|ies|ヴ|ァ|ー|ッ|運|运|𠮷|한|ㄱ|ђ|é|`");
    SuggestIndex index =
        index(Stream.generate(odd).filter(text -> !text.isBlank()).limit(4000).toList());

    assertThat(Stream.generate(odd).limit(8000).mapToInt(text -> list(text, index).size()).sum())
        .isGreaterThan(8000);
  }

  @Test
  void aLogInOneScriptLearnsNothingOfTheOthers() {
    assertThat(
            FormTables.learn(
                    List.of("garden hose"), List.of("garden hose"), List.of("garden hose"), FOLDING)
                .values())
        .allMatch(Map::isEmpty);
    assertThat(Languages.of(List.of("белые наушники", "чайник"), List.of()))
        .doesNotContain(Language.SERBIAN);
  }

  private static String pick(List<String> ways, Random random) {
    return ways.get(random.nextInt(ways.size()));
  }

  private static List<String> plain(List<String> shown) {
    return shown.stream().map(text -> text.replaceAll("[\\[\\]]", "")).toList();
  }

  private List<String> list(String typed, SuggestIndex index) {
    return Bracketed.rows(lookup.suggest(index, new LookupRequest(typed, 10, KINDS, ""), 0));
  }

  private static Supplement withDictionary(DraftVersion draft, byte[] file) {
    String name = ShardFile.name(0, "words");
    draft.write(name, file);
    List<ShardFile> words =
        List.of(new ShardFile(name, "", 0, file.length, Container.crc32cOf(file)));
    return new Supplement(List.of(), List.of(), words, List.of(), List.of(), false, false, null, 0);
  }

  private SuggestIndex indexOf(String query, String others) {
    return index(
        Stream.concat(
                Stream.of(query),
                others == null ? Stream.empty() : Stream.of(others.split(";", -1)))
            .toList());
  }

  private SuggestIndex index(List<String> queries) {
    List<String> keys = queries.stream().map(FOLDING::key).toList();
    Map<Dictionary.Table, Map<String, String>> tables =
        FormTables.learn(keys, queries, keys, FOLDING);
    Analyzer analyzer = new Analyzer(table -> tables.getOrDefault(table, Map.of())::get, FOLDING);
    VersionBuilder base =
        new VersionBuilder()
            .kinds(KINDS)
            .nearDuplicates(NearDuplicatePolicy.KEEP)
            .analyzer(analyzer::analyze)
            .supplement(
                draft -> withDictionary(draft, DictionaryWriter.write(Map.of(), 1, tables)));
    queries.forEach(query -> base.add(query, 1));
    Store store = Store.local(folder);
    base.publish(store, Layer.BASE);
    return SuggestIndex.of(store.openCurrent(Layer.BASE), null, Rules.NONE);
  }
}
