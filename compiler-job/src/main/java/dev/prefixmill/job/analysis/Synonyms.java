package dev.prefixmill.job.analysis;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.analysis.Stemmer;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An owner's synonyms, turned round for indexing: a query gets a token for each text that should
 * find it. The table goes from a query's words to those texts, with tabs between them. The first
 * words of a longer entry are there too, with a space after them and an empty value.
 */
public final class Synonyms {
  /**
   * One direction of a rule. Both sides are as the file has them.
   *
   * @param typed what a visitor types
   * @param found what a query has
   */
  public record Rule(String typed, String found) {}

  private Synonyms() {}

  public static Map<String, String> table(List<Rule> rules, Folding folding) {
    Segmenter segmenter = new Segmenter(folding);
    Map<String, Set<String>> typedFor = new HashMap<>();
    Map<String, String> table = new HashMap<>();
    for (Rule rule : rules) {
      String key = folding.key(rule.found());
      List<String> found = parts(key, segmenter.segment(key, rule.found(), Words.of(key)));
      String other = folding.key(rule.typed());
      List<String> typed = parts(other, Words.of(other));
      if (!found.isEmpty() && !typed.isEmpty() && !key.equals(other)) {
        // A lookup passes over function words, so a form must do without them too.
        String form =
            IntStream.range(0, typed.size())
                .filter(i -> i == typed.size() - 1 || !FunctionWords.isOptional(typed.get(i)))
                .mapToObj(typed::get)
                .collect(Collectors.joining(" "));
        typedFor.computeIfAbsent(String.join(" ", found), unused -> new TreeSet<>()).add(form);
        for (int words = 1; words < found.size(); words++) {
          table.put(String.join(" ", found.subList(0, words)) + ' ', "");
        }
      }
    }
    typedFor.forEach((found, forms) -> table.put(found, String.join("\t", forms)));
    return table;
  }

  /**
   * The tokens for every run of a key's words that the table has. The last may be there by its
   * stem.
   */
  static List<Token> find(
      List<Token> words, Stemmer stemmer, Function<String, @Nullable String> table) {
    List<Token> tokens = new ArrayList<>();
    for (int first = 0; first < words.size(); first++) {
      String head = "";
      for (int last = first;
          last < words.size() && (last == first || table.apply(head) != null);
          last++) {
        Token word = words.get(last);
        add(table.apply(head + word.term()), words.get(first).from(), word.to(), tokens);
        for (String stem : stemmer.stems(word.term())) {
          add(table.apply(head + stem), words.get(first).from(), word.to(), tokens);
        }
        head += word.term() + ' ';
      }
    }
    return tokens;
  }

  private static void add(@Nullable String forms, int from, int to, List<Token> tokens) {
    for (String form : forms == null ? new String[0] : forms.split("\t", -1)) {
      String[] terms = Tokens.split(form);
      for (int i = 0; i < terms.length; i++) {
        tokens.add(new Token(i == 0 ? Token.Kind.FORM : Token.Kind.NEXT_FORM, from, to, terms[i]));
      }
    }
  }

  private static List<String> parts(String key, List<Token> words) {
    return words.stream()
        .flatMap(word -> Words.parts(key, word).stream())
        .map(Token::term)
        .toList();
  }
}
