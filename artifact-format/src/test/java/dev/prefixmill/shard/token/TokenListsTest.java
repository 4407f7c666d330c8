package dev.prefixmill.shard.token;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Token;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TokenListsTest {
  private static final String CHARACTERS = "行长无线耳机𠮷a";

  @Test
  void everyEntryGivesBackItsTokensInOrder() throws IOException {
    Random random = new Random(1);
    Map<String, List<Token>> tokens = new TreeMap<>(Utf8.ORDER);
    while (tokens.size() < 301) {
      int[] all = CHARACTERS.codePoints().toArray();
      int[] key = random.ints(1 + random.nextInt(70), 0, all.length).map(i -> all[i]).toArray();
      String text = new String(key, 0, key.length);
      tokens.put(text, random.nextInt(3) == 0 ? List.of() : tokensOf(text, random));
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ShardWriter writer =
        new ShardWriter(file, MatchKind.ALL, NearDuplicatePolicy.KEEP)
            .analyzingWith((key, text) -> tokens.get(key));
    for (String key : tokens.keySet()) {
      writer.add("", key, key, 1);
    }
    writer.finish();

    TokenLists lists = Shard.open("file", ByteBuffer.wrap(file.toByteArray())).table("").tokens();
    int entry = 0;
    for (Map.Entry<String, List<Token>> each : tokens.entrySet()) {
      assertThat(read(lists, entry++, each.getKey())).isEqualTo(each.getValue());
    }
  }

  /** Half of the keys have only the usual readings, and so make runs longer than one can hold. */
  private static List<Token> tokensOf(String key, Random random) {
    boolean usual = random.nextBoolean();
    List<Token> tokens = new ArrayList<>();
    for (int from = 0, to; from < key.length(); from = to) {
      to = key.offsetByCodePoints(from, 1);
      Token.Kind kind = random.nextBoolean() ? Token.Kind.READING : Token.Kind.NEXT_READING;
      int character = key.codePointAt(from);
      switch (usual ? 0 : random.nextInt(6)) {
        case 1 -> tokens.add(new Token(kind, from, to, "rare"));
        case 2 -> tokens.add(new Token(kind, from, to, "かな"));
        case 3 -> tokens.add(Token.part(key, from, to).form("other"));
        case 4 -> tokens.add(Token.part(key, 0, to));
        default -> {
          for (int i = 0; i <= character % 2; i++) {
            tokens.add(new Token(kind, from, to, "s" + (character + i)));
          }
        }
      }
    }
    return tokens;
  }

  private static List<Token> read(TokenLists lists, int entry, String key) {
    EntryTokens decoded = new EntryTokens();
    decoded.setKey(Utf8.bytes(key), 0, Utf8.length(key));
    lists.read(entry, true, decoded);
    byte[] bytes = decoded.bytes();
    return IntStream.range(0, decoded.size())
        .filter(decoded::isStored)
        .mapToObj(
            i ->
                new Token(
                    decoded.kind(i),
                    Utf8.utf16Length(bytes, 0, decoded.from(i)),
                    Utf8.utf16Length(bytes, 0, decoded.to(i)),
                    Utf8.string(
                        bytes, decoded.termFrom(i), decoded.termFrom(i) + decoded.termLength(i))))
        .toList();
  }
}
