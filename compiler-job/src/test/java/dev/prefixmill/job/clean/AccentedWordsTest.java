package dev.prefixmill.job.clean;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.clean.AccentedWords.Spelling;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccentedWordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sång:70,säng:60,Säng:20,sang:9 | säng,sång
          dừa:60,dứa:50,dưa:40           | dừa,dứa,dưa
          bán nhà:90,bàn nhà:30          | bán nhà,bàn nhà
          lok:60,lök:40                  | lok,lök
          lök:90,lok:10                  | ''
          cafe:60,café:40,cafè:20        | ''
          motorhead:60,motörhead:40      | ''
          crème brûlée:9,crème brulee:9  | ''
          hòa bình:50,hoà bình:50        | ''
          straße:50,strasse:50           | ''
          ёлка:50,елка:50                | ''
          """)
  void spellingsAreSeparateOnlyIfTheyAreDifferentWords(String spellings, String words) {
    List<Spelling> all =
        Stream.of(spellings.split(",", -1))
            .map(each -> each.split(":", -1))
            .map(cells -> new Spelling(cells[0], Integer.parseInt(cells[1])))
            .toList();

    assertThat(
            AccentedWords.among(all).stream().map(Spelling::text).collect(Collectors.joining(",")))
        .isEqualTo(words);
  }
}
