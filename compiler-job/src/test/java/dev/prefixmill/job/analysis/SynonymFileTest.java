package dev.prefixmill.job.analysis;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SynonymFileTest {
  @TempDir Path folder;

  @Test
  void groupsGoBothWaysAndRulesOneWay() throws IOException {
    assertThat(
            read(
                "\uFEFF# a comment\r\n\r\ncouch, sofa bed,\r\n st,str => street \r\n1\\,5 => a\\=>b\r\n"))
        .containsExactly("couch>sofa bed", "sofa bed>couch", "st>street", "str>street", "1,5>a=>b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
      a => b => c ~ more than one '=>'
      a =>        ~ no words
      => b        ~ no words
      , ,         ~ no words
      a; b        ~ no comma
      a -> b      ~ no comma
      """)
  void aBadLineIsNamed(String line, String problem) {
    assertThatThrownBy(() -> read("couch, sofa\n\n" + line))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("line 3 of", "synonyms.txt", problem);
  }

  @Test
  void aGroupHasALimit() {
    assertThatThrownBy(() -> read("a,".repeat(101))).hasMessageContainingAll("line 1 of", "100");
  }

  @Test
  void aHugeLineIsRefusedByItsLengthButTheLongestRuleIsRead() throws IOException {
    assertThatThrownBy(() -> read("a, b\n" + "a".repeat(100_001)))
        .hasMessageContainingAll("line 2 of", "100,000 characters");
    String side =
        IntStream.range(100, 200).mapToObj(i -> i + "\\a".repeat(197)).collect(joining(", "));
    assertThat(read(side + " => " + side)).hasSize(100 * 99);
  }

  private List<String> read(String text) throws IOException {
    return SynonymFile.read(Files.writeString(folder.resolve("synonyms.txt"), text)).stream()
        .map(rule -> rule.typed() + ">" + rule.found())
        .toList();
  }
}
