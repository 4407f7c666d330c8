package dev.prefixmill.shard.dictionary;

import dev.prefixmill.shard.pack.ContainerWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IntsRefBuilder;
import org.apache.lucene.util.fst.ByteSequenceOutputs;
import org.apache.lucene.util.fst.FST;
import org.apache.lucene.util.fst.FSTCompiler;
import org.apache.lucene.util.fst.Outputs;
import org.apache.lucene.util.fst.PositiveIntOutputs;
import org.apache.lucene.util.fst.Util;

/** Writes the file that a {@link Dictionary} reads. */
public final class DictionaryWriter {
  /** Lucene makes no promise about its FST's bytes, so the version is pinned here and by a test. */
  static final int FST_VERSION = FST.VERSION_CONTINUOUS_ARCS;

  private DictionaryWriter() {}

  /**
   * Returns the file. No key may be empty.
   *
   * @param shares for each word, the share of searches that have it
   * @param searches how many there were
   */
  public static byte[] write(
      Map<String, Double> shares,
      long searches,
      Map<Dictionary.Table, Map<String, String>> tables) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ContainerWriter file = new ContainerWriter(bytes);
    try {
      file.write(Dictionary.SEARCHES, 1, unused -> searches);
      file.writeWords(Dictionary.FILTER, StartFilter.slotsOf(shares.keySet()));
      int[] letters = StartFilter.lettersOf(shares.keySet());
      file.write(Dictionary.LETTERS, letters.length, i -> letters[i]);
      write(
          file,
          Dictionary.VOCABULARY,
          shares,
          PositiveIntOutputs.getSingleton(),
          share -> Math.max(0, Math.round(-StrictMath.log(share) * Vocabulary.STEPS)));
      for (Dictionary.Table table : Dictionary.Table.values()) {
        write(
            file,
            table.section(),
            tables.getOrDefault(table, Map.of()),
            ByteSequenceOutputs.getSingleton(),
            BytesRef::new);
      }
      file.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static <V, T> void write(
      ContainerWriter file,
      String name,
      Map<String, V> entries,
      Outputs<T> outputs,
      Function<V, T> encode)
      throws IOException {
    if (entries.isEmpty()) {
      return;
    }
    ByteBuffersDataOutput out = new ByteBuffersDataOutput();
    FSTCompiler<T> compiler =
        new FSTCompiler.Builder<>(FST.INPUT_TYPE.BYTE2, outputs)
            .setVersion(FST_VERSION)
            .dataOutput(out)
            .build();
    IntsRefBuilder labels = new IntsRefBuilder();
    // Strings sort by UTF-16 units, as the labels must.
    for (Map.Entry<String, V> entry : new TreeMap<>(entries).entrySet()) {
      compiler.add(Util.toUTF16(entry.getKey(), labels), encode.apply(entry.getValue()));
    }
    FST.FSTMetadata<T> metadata = compiler.compile();

    ByteBuffersDataOutput header = new ByteBuffersDataOutput();
    metadata.save(header);
    file.write(name + ".header", header.toArrayCopy());
    file.write(name, out.toArrayCopy());
  }
}
