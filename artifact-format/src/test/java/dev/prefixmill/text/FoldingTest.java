package dev.prefixmill.text;

import static org.assertj.core.api.Assertions.assertThat;

import com.ibm.icu.text.Normalizer2;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FoldingTest {
  private static final Folding FOLDING = Folding.WITHOUT_ACCENTS;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      Crème BRÛLÉE      | creme brulee
      Łódź Ørsted Æble  | lodz orsted aeble
      Việt Đà Nẵng      | viet da nang
      ISPARTA ıspanak İ | isparta ispanak i
      Straße ẞ ﬁn Œuf   | strasse ss fin oeuf
      ＵＳＢ　３ ﾗｰﾒﾝ ｶﾞ   | usb 3 らーめん が
      d’a d´a d`a “x”   | d'a d'a d'a "x"
      a–b—c‑d−e         | a-b-c-d-e
      ΟΔΌΣ οδός         | οδοσ οδοσ
      Ёлка за́мок йод ї ѓ | елка замок йод ї ѓ
      أَخْبَار إلى مـــدرسة  | اخبار الي مدرسه
      שָׁלוֹם              | שלום
      ٢٠٢٦ २०२६         | 2026 2026
      किताब น้ำ          | किताब น้ํา
      사과 닭 ㄳ ㅀ       | ㅅㅏㄱㅗㅏ ㄷㅏㄹㄱ ㄱㅅ ㄹㅎ
      Lego™ Kodak®      | lego kodak
      """)
  void spellingsThatPeopleMeanAlikeGetOneKey(String text, String key) {
    assertThat(FOLDING.key(text)).isEqualTo(key);
  }

  @Test
  void invisibleCharactersAndExtraSpacesLeaveNoTrace() {
    assertThat(FOLDING.key("\uFEFF  gar\u00ADden\u200B\t\u00A0\u001Bho\u200Dse\u202E ❤\uFE0F \n"))
        .isEqualTo("garden hose ❤");
    assertThat(SurfaceForm.clean(" a\u001B[2J\u009B\r\n\u202Eb\uD800 e\u0301 "))
        .isEqualTo("a[2J b é");
  }

  @Test
  void accentsCanBeKept() {
    assertThat(Folding.WITH_ACCENTS.key("MA\u0301 Mà ÅR Øl İz ёж")).isEqualTo("má mà år øl iz ёж");
    assertThat(Folding.WITH_ACCENTS.fingerprint()).isNotEqualTo(FOLDING.fingerprint());
  }

  @Test
  void theMachinesLocaleDoesNotMatter() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr"));
    try {
      assertThat(FOLDING.key("TITLE I\u0301")).isEqualTo("title i");
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @CsvSource({"사과, ㅅ 사 삭 사고 사과", "닭갈비, ㄷ 다 달 닭 닭ㄱ 닭가 닭갈 닭갋 닭갈비", "의자, ㅇ 으 의 읮 의자", "있어, 이 있 있ㅇ"})
  void koreanMatchesAtEveryKeystroke(String word, String keystrokes) {
    assertThat(keystrokes.split(" ", -1))
        .allSatisfy(shown -> assertThat(FOLDING.key(word)).startsWith(FOLDING.key(shown)));
  }

  @Test
  void everyCharacterFoldsToAKeyThatFoldsToItself() {
    for (Folding folding : Folding.values()) {
      for (int c = 0; c < 0x20000; c++) {
        String key = folding.key("x" + Character.toString(c) + "x");
        if (!folding.key(key).equals(key) || !Utf8.isPrintable(Utf8.bytes(key))) {
          assertThat(folding.key(key))
              .as("U+%04X", c)
              .isEqualTo(key)
              .doesNotContainPattern("\\p{Cntrl}");
        }
      }
    }
  }

  @Test
  void aRememberedSyllableIsNeverTakenForAnother() {
    for (Folding folding : Folding.values()) {
      for (char letter = 'क'; letter <= 'ह'; letter++) {
        for (char mark = '\u0300'; mark <= '\u034E'; mark++) {
          for (String piece : new String[] {"" + letter + mark, "a" + mark, letter + "ि" + mark}) {
            assertThat(folding.key(piece))
                .isEqualTo(CharacterFolder.fold(piece, folding.keepsAccents()));
          }
        }
      }
    }
  }

  @Test
  void composedDecomposedAndCleanedTextHaveOneKey() {
    int[] characters =
        "aI é ǖ ệ ᾴ й ё が パ 닭 과 क़ ो أ ٓ \u0323 \u0301 \u200B \u00AD \t".codePoints().toArray();
    Random random = new Random(5);
    for (int i = 0; i < 20_000; i++) {
      int[] picked = random.ints(6, 0, characters.length).map(at -> characters[at]).toArray();
      String text = new String(picked, 0, picked.length);
      assertThat(FOLDING.key(Normalizer2.getNFDInstance().normalize(text)))
          .as(text)
          .isEqualTo(FOLDING.key(text))
          .isEqualTo(FOLDING.key(SurfaceForm.clean(text)));
    }
  }
}
