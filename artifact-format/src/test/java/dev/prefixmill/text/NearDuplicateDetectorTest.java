package dev.prefixmill.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NearDuplicateDetectorTest {
  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '~',
      textBlock =
          """
      garden hose, gardenhose
      garden hoses, gardenhose
      spider-man, spider man
      vue.js, vuejs
      xbox 360, xbox360
      assassin's creed, assassins creed
      batman: arkham city, batman arkham city
      battery, batteries
      box, boxes
      knife set, knives set
      shelf, shelves
      gears of war 3, gear of wars 3
      """)
  void variantsOfOneQueryHideEachOther(String a, String b) {
    assertThat(hides(NearDuplicatePolicy.FOLD, a, b, 1)).isTrue();
    assertThat(hides(NearDuplicatePolicy.FOLD, b, a, 1)).isTrue();
    assertThat(hides(NearDuplicatePolicy.KEEP, a, b, 1)).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      gears of war 3, gears of war 2
      halo, halo 3
      c, c++
      c#, c++
      1.5 volt, 15 volt
      1 2 inch, 12 inch
      .22 ammo, 22 ammo
      2 for 1, 1 for 2
      iphone 5, iphone 5s
      galaxy, galaxy s
      xbox one, xbox one s
      listen, silent
      travel mug, travel rug
      playstation3, playstation4
      北京天气预报, 北京天汽预报
      """)
  void differentQueriesStayApartHoweverRareOneIs(String popular, String rare) {
    assertThat(hides(NearDuplicatePolicy.FOLD, popular, rare, 1000)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "desert boots, dessert boots",
    "battlefield 3, battelfield 3",
    "red calendar, red calender",
    "молоко, малоко"
  })
  void aMisspellingIsHiddenOnlyByAFarMorePopularQuery(String popular, String rare) {
    assertThat(hides(NearDuplicatePolicy.FOLD, popular, rare, 10)).isTrue();
    assertThat(hides(NearDuplicatePolicy.FOLD, popular, rare, 9)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "0.82, gears of war 3, gears of war 2, true",
    "0.82, halo 3, halo 4, true",
    "0.82, halo, halo 3, false",
    "0.8, 北京天气预, 北京天汽预, true",
    "0.81, 北京天气预, 北京天汽预, false",
    "0.5, kitten, sitting, true",
    "0.58, kitten, sitting, false"
  })
  void aRatioIsOneMinusTheShareOfCharactersEdited(
      String ratio, String a, String b, boolean hidden) {
    assertThat(hides(NearDuplicatePolicy.parse(ratio), a, b, 1)).isEqualTo(hidden);
  }

  @ParameterizedTest
  @ValueSource(strings = {"82", "0.1", "1.5", "NaN", "", "merge"})
  void aBadRuleIsRefused(String rule) {
    assertThatThrownBy(() -> NearDuplicatePolicy.parse(rule))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("fold, keep, or a ratio");
  }

  @ParameterizedTest
  @CsvSource({"red shoes, shoe red", "halo 3, 3 halo"})
  void anotherOrderIsHiddenByAFarMorePopularQueryOrInFormatOne(String a, String b) {
    assertThat(hides(NearDuplicatePolicy.FOLD, a, b, 10)).isTrue();
    assertThat(hides(NearDuplicatePolicy.FOLD, a, b, 9)).isFalse();
    assertThat(hides(NearDuplicatePolicy.FOLD.ignoringOrder(true), a, b, 1)).isTrue();
  }

  private static boolean hides(NearDuplicatePolicy rule, String above, String below, double times) {
    return new NearDuplicateDetector(rule).hides(above, times, below, 1);
  }
}
