package dev.prefixmill.shard.token;

import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.spelling.Slips;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Collects the tokens of a table's entries in key order, and writes its {@link TokenLists}. */
public final class TokenListsWriter {
  /** The edit that turns a span into a term. */
  private record Form(int droppedBytes, String added) {}

  private final ByteArrayOutputStream blocks = new ByteArrayOutputStream();
  private final ByteArrayOutputStream block = new ByteArrayOutputStream();
  private final ByteArrayOutputStream list = new ByteArrayOutputStream();
  private final IntList starts = new IntList();
  private final Map<Form, Integer> forms = new LinkedHashMap<>();

  /** The syllables that each character had where it was first read. */
  private final Map<Integer, List<String>> syllables = new HashMap<>();

  private int entries;

  /** A bit for each entry of the block that has a list. */
  private int present;

  /** Where the last span that was written ends. */
  private int end;

  public void add(String key, List<Token> tokens) {
    list.reset();
    end = 0;
    for (int next = 0; next < tokens.size(); ) {
      int after = addRun(key, tokens, next);
      if (after == next) {
        addToken(key, tokens.get(after++));
      }
      next = after;
    }
    if (!tokens.isEmpty()) {
      present |= 1 << (entries % TokenLists.BLOCK);
      writeVarint(block, list.size());
      block.writeBytes(list.toByteArray());
    }
    if (++entries % TokenLists.BLOCK == 0) {
      endBlock();
    }
  }

  public void write(ContainerWriter out) throws IOException {
    if (entries % TokenLists.BLOCK != 0) {
      endBlock();
    }
    out.write("tokens", blocks.toByteArray());
    out.write("tokens.starts", starts);
    writeSyllables(out);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    IntList formStarts = new IntList();
    for (Form form : forms.keySet()) {
      formStarts.add(bytes.size());
      writeVarint(bytes, form.droppedBytes());
      bytes.writeBytes(Utf8.bytes(form.added()));
    }
    formStarts.add(bytes.size());
    out.write("forms", bytes.toByteArray());
    out.write("forms.starts", formStarts);
  }

  private void writeSyllables(ContainerWriter out) throws IOException {
    IntList characters = new IntList();
    IntList firsts = new IntList();
    IntList numbers = new IntList();
    new TreeMap<>(syllables)
        .forEach(
            (character, terms) -> {
              characters.add(character);
              firsts.add(numbers.size());
              terms.forEach(term -> numbers.add(formOf(Character.toString(character), term)));
            });
    firsts.add(numbers.size());
    out.write("syllables.characters", characters);
    out.write("syllables.starts", firsts);
    out.write("syllables", numbers);
  }

  private void endBlock() {
    starts.add(blocks.size());
    blocks.write(present);
    blocks.writeBytes(block.toByteArray());
    block.reset();
    present = 0;
  }

  private void addToken(String key, Token token) {
    String span = key.substring(token.from(), token.to());
    addSpan(key, token.from(), token.to(), Utf8.length(span), token.kind().code());
    if (token.kind() != Token.Kind.PART) {
      writeVarint(list, formOf(span, token.term()));
    }
  }

  /** Writes the usual readings of adjacent characters as one run, and returns the next token. */
  private int addRun(String key, List<Token> tokens, int first) {
    int next = first;
    int characters = 0;
    int wordStarts = 0;
    while (next < tokens.size()
        && characters < TokenLists.MAX_RUN
        && (next == first || tokens.get(next).from() == tokens.get(next - 1).to())) {
      Token token = tokens.get(next);
      List<String> terms = syllablesAt(key, tokens, next);
      if (terms.isEmpty()
          || !terms.equals(
              syllables.computeIfAbsent(key.codePointAt(token.from()), unused -> terms))) {
        break;
      }
      wordStarts |= (token.kind() == Token.Kind.READING ? 1 : 0) << characters++;
      next += terms.size();
    }
    if (characters > 0) {
      addSpan(key, tokens.get(first).from(), tokens.get(next - 1).to(), characters, TokenLists.RUN);
      writeVarint(list, wordStarts);
    }
    return next;
  }

  /** The terms of the tokens from one on that spell a single character in Latin letters. */
  private static List<String> syllablesAt(String key, List<Token> tokens, int first) {
    Token token = tokens.get(first);
    if (!token.kind().isReading() || key.offsetByCodePoints(token.from(), 1) != token.to()) {
      return List.of();
    }
    List<String> terms = new ArrayList<>(1);
    for (Token each : tokens.subList(first, tokens.size())) {
      if (each.kind() != token.kind()
          || each.from() != token.from()
          || each.to() != token.to()
          || each.term().charAt(0) >= 0x80) {
        break;
      }
      terms.add(each.term());
    }
    return terms;
  }

  private void addSpan(String key, int from, int to, int length, int kind) {
    writeVarint(
        list, length << TokenLists.LENGTH_SHIFT | (from == end ? TokenLists.FOLLOWS : 0) | kind);
    if (from != end) {
      writeVarint(list, Utf8.length(key.substring(0, from)));
    }
    end = to;
  }

  private int formOf(String span, String term) {
    int kept = Slips.sharedStart(span, term);
    kept -= kept > 0 && Character.isHighSurrogate(span.charAt(kept - 1)) ? 1 : 0;
    return forms.computeIfAbsent(
        new Form(Utf8.length(span.substring(kept)), term.substring(kept)), unused -> forms.size());
  }

  private static void writeVarint(ByteArrayOutputStream out, int value) {
    int rest = value;
    for (; rest > 0x7F; rest >>>= 7) {
      out.write(rest | 0x80);
    }
    out.write(rest);
  }
}
