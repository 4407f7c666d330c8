package dev.prefixmill.bench.lookup;

import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.IntsRefBuilder;
import org.apache.lucene.util.fst.FST;
import org.apache.lucene.util.fst.FSTCompiler;
import org.apache.lucene.util.fst.OffHeapFSTStore;
import org.apache.lucene.util.fst.PositiveIntOutputs;

/**
 * Compares a shard's trie with Lucene's FST. Both hold the same heavy prefixes and outputs, and
 * both are read from a mapped file. Each call walks to the longest heavy prefix of a text.
 */
final class TrieWalk {
  private static final String FILE = "heavy.fst";

  private final FST.Arc<Long> arc = new FST.Arc<>();
  private final PrefixTrie ours;
  private final FST<Long> lucenes;
  private final FST.BytesReader reader;

  private TrieWalk(PrefixTrie ours, FST<Long> lucenes) {
    this.ours = ours;
    this.lucenes = lucenes;
    this.reader = lucenes.getBytesReader();
  }

  static TrieWalk open(Path path) throws IOException {
    Store store = Store.local(path.resolve(BenchmarkStores.PLAIN));
    PrefixTrie ours =
        Objects.requireNonNull(
                Objects.requireNonNull(store.openCurrent(Layer.BASE)).shards().get(0).table(""))
            .keys()
            .trie();
    PositiveIntOutputs outputs = PositiveIntOutputs.getSingleton();
    FSTCompiler<Long> compiler = new FSTCompiler.Builder<>(FST.INPUT_TYPE.BYTE4, outputs).build();
    copy(ours, PrefixTrie.ROOT, new IntsRefBuilder(), compiler);
    // Another instance may have the file mapped, so it is replaced and not written over.
    Files.deleteIfExists(path.resolve(FILE));
    FST.fromFSTReader(compiler.compile(), compiler.getFSTReader()).save(path.resolve(FILE));
    IndexInput in = new MMapDirectory(path).openInput(FILE, IOContext.DEFAULT);
    FST.FSTMetadata<Long> metadata = FST.readMetadata(in, outputs);
    return new TrieWalk(
        ours, FST.fromFSTReader(metadata, new OffHeapFSTStore(in, in.getFilePointer(), metadata)));
  }

  int ours(String text) {
    int state = PrefixTrie.ROOT;
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int found = ours.arc(state, text.codePointAt(i));
      int target = found < 0 ? -1 : ours.target(state, found);
      if (target < 0) {
        break;
      }
      state = target;
    }
    return state;
  }

  long lucenes(String text) throws IOException {
    lucenes.getFirstArc(arc);
    long output = 0;
    long state = 0;
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      if (lucenes.findTargetArc(text.codePointAt(i), arc, arc, reader) == null) {
        break;
      }
      output += arc.output();
      state = output + arc.nextFinalOutput();
    }
    return state;
  }

  private static void copy(
      PrefixTrie ours, int state, IntsRefBuilder prefix, FSTCompiler<Long> compiler)
      throws IOException {
    compiler.add(prefix.get(), (long) state);
    for (int out = 0; out < ours.arcs(state); out++) {
      if (ours.target(state, out) >= 0) {
        prefix.append(ours.label(state, out));
        copy(ours, ours.target(state, out), prefix, compiler);
        prefix.setLength(prefix.length() - 1);
      }
    }
  }
}
