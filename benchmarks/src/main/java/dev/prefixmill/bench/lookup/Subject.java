package dev.prefixmill.bench.lookup;

import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.openjdk.jmh.infra.Blackhole;

/**
 * One top-10 lookup to time. Ours fold the typed text; Lucene's are given it folded, and do not
 * highlight.
 *
 * @param workload a file of typed texts; it and the store are named from the timer's folder
 */
public record Subject(Kind kind, String workload, String store, String match) {
  public enum Kind {
    /** Texts as UTF-8 with their weights, which is what the server takes. */
    BYTES,

    /** Texts as strings with their weights, which is what Lucene returns. */
    STRINGS,

    /** The whole reply, with scores and highlights. */
    JSON,

    WFST,
    FUZZY,
    INFIX,
    TRIE_WALK,
    LUCENE_FST_WALK
  }

  interface Invocation {
    void run(String typed, Blackhole sink) throws IOException;
  }

  /** For a kind that reads none of our stores. */
  Subject(Kind kind, String workload) {
    this(kind, workload, "", "");
  }

  static Subject parse(String line) {
    String[] parts = line.split("/", -1);
    return new Subject(Kind.valueOf(parts[0]), parts[1], parts[2], parts[3]);
  }

  String format() {
    return String.join("/", kind.name(), workload, store, match);
  }

  Invocation open(Path folder) throws IOException {
    return switch (kind) {
      case BYTES, STRINGS, JSON ->
          ours(BenchmarkStores.open(folder, store), MatchKind.parse(match));
      case WFST -> lucenes(LuceneSuggesters.wfst(folder));
      case FUZZY -> lucenes(LuceneSuggesters.fuzzy(folder, 1));
      case INFIX -> {
        var infix = LuceneSuggesters.infix(folder);
        yield (typed, sink) ->
            sink.consume(
                infix.lookup(typed, 10, /* allTermsRequired= */ true, /* doHighlight= */ false));
      }
      case TRIE_WALK -> {
        TrieWalk walk = TrieWalk.open(folder);
        yield (typed, sink) -> sink.consume(walk.ours(typed));
      }
      case LUCENE_FST_WALK -> {
        TrieWalk walk = TrieWalk.open(folder);
        yield (typed, sink) -> sink.consume(walk.lucenes(typed));
      }
    };
  }

  private Invocation ours(SuggestIndex index, Set<MatchKind> kinds) {
    Lookup lookup = new Lookup();
    JsonReplyWriter reply = new JsonReplyWriter();
    return (typed, sink) -> {
      LookupResult answer = lookup.suggest(index, new LookupRequest(typed, 10, kinds, ""), 0);
      if (kind == Kind.STRINGS) {
        for (int i = 0; i < answer.size(); i++) {
          sink.consume(answer.text(i));
          sink.consume(answer.weight(i));
        }
      } else if (kind == Kind.JSON) {
        reply.suggestions(typed, answer);
        sink.consume(reply);
      }
      sink.consume(answer);
    };
  }

  private static Invocation lucenes(org.apache.lucene.search.suggest.Lookup suggester) {
    return (typed, sink) -> sink.consume(suggester.lookup(typed, false, 10));
  }
}
