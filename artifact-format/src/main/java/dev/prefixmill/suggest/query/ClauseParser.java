package dev.prefixmill.suggest.query;

import dev.prefixmill.shard.words.Term;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Chains;
import dev.prefixmill.text.analysis.FormRules;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.analysis.Stemmer;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns typed text into {@link Clause}s, by the rules of one base. It is not thread-safe. */
final class ClauseParser {
  /** A server with several sites changes rules often, and a stemmer is slow to make. */
  private final Map<Set<Language>, Stemmer> stemmers = new HashMap<>();

  FormRules rules = FormRules.NONE;
  private Stemmer stemmer = new Stemmer(rules.languages());

  void use(FormRules other) {
    rules = other;
    stemmer = stemmers.computeIfAbsent(other.languages(), Stemmer::new);
  }

  /** Takes the text after and before folding. */
  List<Clause> parse(String key, String text) {
    return isPlain(text) ? parsePlain(key) : parse(key, Words.of(key), text);
  }

  /** Most texts are only Latin letters and spaces, and need few of the rules. */
  private List<Clause> parsePlain(String key) {
    String[] words = Tokens.split(key);
    int count = words.length - (key.endsWith(" ") ? 1 : 0);
    boolean[] small = new boolean[count];
    int letters = 0;
    for (int i = 0; i < count; i++) {
      small[i] = i < count - 1 && FunctionWords.isOptional(words[i]);
      letters += small[i] ? 0 : words[i].length();
    }
    List<Clause> clauses = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      List<Term> terms = withStems(words[i], i == words.length - 1);
      clauses.add(
          new Clause(
              terms, List.of(), null, false, false, small[i] && letters >= Clause.LEAST_LETTERS));
    }
    return clauses;
  }

  private static boolean isPlain(String text) {
    for (int at = 0; at < text.length(); at++) {
      int lower = text.charAt(at) | 0x20;
      if ((lower < 'a' || lower > 'z') && text.charAt(at) != ' ') {
        return false;
      }
    }
    return true;
  }

  private List<Term> withStems(String word, boolean unfinished) {
    List<Term> terms = new ArrayList<>(2);
    terms.add(new Term(word, unfinished));
    List<String> stems = unfinished ? stemmer.stemsOfStart(word) : stemmer.stems(word);
    for (int i = 0; i < stems.size(); i++) {
      terms.add(new Term(stems.get(i), unfinished && Stemmer.keepsEnd(word, stems.get(i))));
    }
    return terms;
  }

  private List<Clause> parse(String key, List<Token> words, String text) {
    if (words.size() == 1 && words.get(0).isUnspaced()) {
      return List.of(
          new Clause(termsOf(words.get(0), key, List.of()), List.of(), null, false, true, false));
    }
    List<Token> digraphs = Words.withDigraphs(words, text);
    int letters = 0;
    for (int i = 0; i < words.size(); i++) {
      letters += isOptional(words, i) ? 0 : Utf8.length(words.get(i).term());
    }
    List<Clause> clauses = new ArrayList<>();
    boolean afterNumber = false;
    Term joined = null;
    for (int i = 0, chainEnd = 0; i < words.size(); i++) {
      Token word = words.get(i);
      List<Token> parts = word.isUnspaced() ? List.of(word) : Words.parts(key, word);
      if (i >= chainEnd) {
        chainEnd = Chains.end(key, words, i);
        joined = joined(key, words.subList(i, chainEnd), parts.size() > 1);
      }
      for (Token part : parts) {
        clauses.add(
            new Clause(
                termsOf(part, key, digraphs),
                afterNumber ? unitsOf(part, key) : List.of(),
                joined,
                part.from() > word.from(),
                part.isUnspaced(),
                joined == null && letters >= Clause.LEAST_LETTERS && isOptional(words, i)));
        afterNumber = WordTokenizer.isDigit(key.charAt(part.to() - 1));
      }
    }
    return clauses;
  }

  private List<Term> termsOf(Token part, String key, List<Token> digraphs) {
    String word = part.term();
    boolean unfinished = part.to() == key.length();
    if (part.isUnspaced()) {
      List<Term> ways = new ArrayList<>(1);
      ways.add(new Term(word, unfinished));
      for (String usual :
          unfinished
              ? rules.variants().usualStartsOf(word)
              : Stream.ofNullable(rules.variants().usualFormOf(word)).toList()) {
        ways.add(new Term(usual, unfinished));
      }
      return ways;
    }
    List<Term> terms = withStems(word, unfinished);
    for (Token form : Words.withoutApostrophe(key, part)) {
      terms.add(new Term(form.term(), unfinished && form.to() == part.to()));
    }
    for (Token form : digraphs) {
      if (form.from() == part.from() && form.to() == part.to()) {
        terms.add(new Term(form.term(), unfinished));
      }
    }
    String number = word;
    if (part.to() == key.length() - 1
        && WordTokenizer.mayGoOnAfter(key.charAt(part.to() - 1), key.charAt(part.to()))) {
      number = key.substring(part.from());
      unfinished = true;
      terms.add(new Term(number.endsWith("'") ? word : number, true));
    }
    if (number.indexOf(',') > 0) {
      terms.add(new Term(number.replace(',', '.'), unfinished));
    }
    return terms;
  }

  private List<Term> unitsOf(Token part, String key) {
    if (part.to() == key.length()) {
      return rules.unitsStartingWith(part.term()).stream()
          .map(name -> new Term(name, false))
          .toList();
    }
    String name = rules.unit(part.term());
    return name == null || name.equals(part.term()) ? List.of() : List.of(new Term(name, false));
  }

  /** A closing sign may be followed by more of the chain. */
  private static @Nullable Term joined(String key, List<Token> chain, boolean hasParts) {
    Token last = chain.get(chain.size() - 1);
    boolean goesOn = last.to() == key.length() - 1 && Chains.mayLink(key, last);
    String joined =
        chain.size() > 1 || goesOn || (hasParts && Chains.mayBeJoined(last.term()))
            ? Chains.joined(chain)
            : null;
    return joined == null ? null : new Term(joined, goesOn || last.to() == key.length());
  }

  private static boolean isOptional(List<Token> words, int word) {
    return word < words.size() - 1 && FunctionWords.isOptional(words.get(word).term());
  }
}
