package dev.prefixmill.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.search.TopKCursor;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.suggest.source.WordSource;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ShardTest {
  private static final List<String> PIECES =
      List.of("a", "a", "b", "B", "ab ", "É", "ß", "京", "과", "🎄", "x".repeat(70));

  @Test
  void entriesReadBackAsWritten() throws IOException {
    for (int count : new int[] {0, 1, 16, 17, 65, 3000}) {
      List<Entry> entries = entries(count);
      Shard shard = Shard.open("test", ByteBuffer.wrap(write(entries)));
      shard.verify();
      List<Entry> read = new ArrayList<>();
      shard.forEach("", read::add);
      assertThat(read).isEqualTo(entries);
      entries.forEach(entry -> assertThat(shard.find("", entry.key())).isEqualTo(entry));
      assertThat(shard.find("", "ab ")).isNull();
    }
  }

  /** These need wide blocks, wide values, and guides to the root's arcs. */
  @Test
  void longTextsOfALargeAlphabetReadBackAsWritten() throws IOException {
    Random random = new Random(8);
    Map<String, Entry> entries = new TreeMap<>(Utf8.ORDER);
    while (entries.size() < 3000) {
      int length = 1 + random.nextInt(random.nextInt(30) == 0 ? 200 : 6);
      String text = new String(random.ints(length, 0x4E00, 0x5200).toArray(), 0, length);
      entries.put(text, new Entry(text, text, 1 + random.nextInt(1_000_000)));
    }
    Shard shard = Shard.open("test", ByteBuffer.wrap(write(List.copyOf(entries.values()))));
    shard.verify();
    entries.forEach((key, entry) -> assertThat(shard.find("", key)).isEqualTo(entry));
  }

  @Test
  void anySurfaceFormCanBeRebuiltFromAnyKey() {
    Random random = new Random(3);
    for (int i = 0; i < 20_000; i++) {
      byte[] key = Utf8.bytes(Folding.WITHOUT_ACCENTS.key(text(random)));
      byte[] text = Utf8.bytes(text(random));
      byte[] diff = SurfaceFormDiff.between(key, text);
      byte[] decoded = Arrays.copyOf(key, TopKTable.BUFFER_BYTES);
      System.arraycopy(diff, 0, decoded, key.length + 1, diff.length);
      int end = key.length + 1 + diff.length;
      assertThat(diff).doesNotContain(0);
      assertThat(
              Arrays.copyOfRange(decoded, end, SurfaceFormDiff.apply(decoded, 0, key.length, end)))
          .isEqualTo(text);
    }
  }

  @Test
  void roundingKeepsCountsExactAndOrderIntact() {
    Random random = new Random(4);
    for (int i = 0; i < 20_000; i++) {
      int count = 1 + random.nextInt(1 << (1 + random.nextInt(24)));
      double weight = Math.exp(random.nextGaussian() * 8);
      assertThat(Weights.round(count)).isEqualTo(count);
      assertThat(Weights.round(weight) / weight).isBetween(0.9995, 1.0005);
      assertThat(Weights.round(weight)).isLessThanOrEqualTo(Weights.round(weight * 1.0001));
    }
    assertThat(Weights.round(Double.MIN_VALUE)).isPositive();
  }

  @Test
  void keysOutOfOrderAreRefused() {
    assertThatThrownBy(() -> write(List.of(new Entry("b", "b", 1), new Entry("a", "a", 1))))
        .hasMessageContaining("sorted");
  }

  @Test
  void everyFlippedBitAndEveryCutIsRefusedByName() throws IOException {
    byte[] file = write(entries(5));
    for (int at = 0; at < file.length; at++) {
      byte[] flipped = file.clone();
      flipped[at] ^= (byte) (1 << at % 8);
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(file, at))) {
        assertThatThrownBy(() -> Shard.open("0003.shard", ByteBuffer.wrap(damaged)))
            .isInstanceOf(Failure.class)
            .hasMessageStartingWith("0003.shard ");
      }
    }
  }

  @Test
  void aNewerFormatAsksForAnUpgrade() throws IOException {
    byte[] file = write(entries(5));
    file[4] = 2;
    assertThatThrownBy(() -> Shard.open("s", ByteBuffer.wrap(file)))
        .hasMessageContainingAll("format 2", "upgrade");
  }

  /** The checksum is made right again, so that the mutation reaches the reader behind it. */
  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aMutatedShardIsRefusedOrSafeToSearch() throws IOException {
    byte[] file = write(entries(300));
    Random random = new Random(6);
    int refused = 0;
    int rounds = Integer.getInteger("mutations", 3000);
    for (int round = 0; round < rounds; round++) {
      byte[] mutated = file.clone();
      for (int i = 1 + random.nextInt(3); i > 0; i--) {
        mutated[random.nextInt(file.length)] =
            (byte) (random.nextBoolean() ? random.nextInt() : -random.nextInt(2));
      }
      CRC32C crc = new CRC32C();
      crc.update(mutated, 0, file.length - 4);
      ByteBuffer buffer =
          ByteBuffer.wrap(mutated)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(file.length - 4, (int) crc.getValue());
      try {
        Shard shard = Shard.open("s", buffer);
        shard.verify();
        shard.contexts().forEach(context -> searchEverything(shard.table(context), text(random)));
      } catch (Failure e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(rounds / 2, rounds - 1);
  }

  private static void searchEverything(TopKTable table, String text) {
    Collector found = new Collector();
    TypedText typed = new TypedText();
    typed.set(text, Folding.WITHOUT_ACCENTS);
    TopKCursor cursor = new TopKCursor(table);
    byte[] buffer = new byte[TopKTable.BUFFER_BYTES];
    boolean hasPrefix = cursor.openPrefix(table, typed.key(), typed.length());
    while (hasPrefix && cursor.advance()) {
      assertThat(table.entry(cursor.entry(), buffer).text()).isNotEmpty();
    }
    WordSource words = new WordSource(found);
    for (Tier tier : List.of(Tier.WORD, Tier.FORM, Tier.READING, Tier.SOUND)) {
      words.open(tier, null, ContextLayers.ofTitles(table), typed);
      while (words.next()) {
        assertThat(table.entry(found.rows.spare().entry, buffer).text()).isNotEmpty();
      }
    }
  }

  private static String text(Random random) {
    StringBuilder text = new StringBuilder();
    for (int i = 1 + random.nextInt(7); i > 0 && text.length() < 120; i--) {
      text.append(PIECES.get(random.nextInt(1 + random.nextInt(PIECES.size()))));
    }
    return text.toString().strip();
  }

  private static List<Entry> entries(int count) {
    Random random = new Random(count);
    Map<String, Entry> entries = new TreeMap<>(Utf8.ORDER);
    while (entries.size() < count) {
      String text = text(random);
      String key = Folding.WITHOUT_ACCENTS.key(text);
      entries.put(key, new Entry(key, text, 1 + random.nextInt(40)));
    }
    return List.copyOf(entries.values());
  }

  private static byte[] write(List<Entry> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ShardWriter writer = new ShardWriter(bytes, MatchKind.ALL, NearDuplicatePolicy.FOLD);
    for (Entry entry : entries) {
      writer.add("", entry.key(), entry.text(), entry.weight());
    }
    assertThat(writer.finish().bytes()).isEqualTo(bytes.size());
    return bytes.toByteArray();
  }
}
