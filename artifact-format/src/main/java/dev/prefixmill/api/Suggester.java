package dev.prefixmill.api;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.live.IndexLease;
import dev.prefixmill.suggest.live.LiveIndex;
import dev.prefixmill.suggest.rank.ListLikelihoods;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Gives the suggestions that the server would, from a store on this machine.
 *
 * <pre>{@code
 * try (Suggester suggester = Suggester.open(Path.of("store"))) {
 *   suggester.suggest("gar").forEach(s -> System.out.println(s.text()));
 * }
 * }</pre>
 *
 * <p>Open one for the whole application and share it between threads. It follows the store: a new
 * base, overlay or rule takes effect by itself, and one that is damaged is logged through {@link
 * System.Logger} while the old one goes on answering.
 */
public final class Suggester implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(500);
  private static final ThreadLocal<Lookup> LOOKUPS = ThreadLocal.withInitial(Lookup::new);

  private final LiveIndex live;

  private Suggester(LiveIndex live) {
    this.live = live;
  }

  /**
   * Maps and checks the live versions of a store.
   *
   * @throws IOException if the store has no base, or its base or its rules cannot be read
   */
  public static Suggester open(Path store) throws IOException {
    Logger log = System.getLogger(Suggester.class.getName());
    LiveIndex live =
        new LiveIndex(
            Store.local(store),
            swap -> log.log(Level.DEBUG, swap),
            refusal -> log.log(Level.WARNING, refusal));
    live.refresh();
    String whyNotReady = live.status().whyNotReady();
    if (whyNotReady != null) {
      live.close();
      throw new IOException(whyNotReady);
    }
    live.follow(POLL);
    return new Suggester(live);
  }

  /** The same as {@link #suggest(String, SuggestOptions)} with {@link SuggestOptions#DEFAULTS}. */
  public List<Suggestion> suggest(String typed) {
    return suggest(typed, SuggestOptions.DEFAULTS);
  }

  /**
   * The suggestions for what has been typed, best first, in an unmodifiable list.
   *
   * @param typed as it stands in the box; "" gives the top queries
   * @throws IllegalArgumentException if {@code typed} has more than 200 characters
   * @throws IllegalStateException if this suggester has been closed, or a file of its base has been
   *     cut short
   */
  public List<Suggestion> suggest(String typed, SuggestOptions options) {
    LookupResult result;
    try (IndexLease lease = lease()) {
      result =
          LOOKUPS
              .get()
              .suggest(lease.index(), options.request(typed, 0), System.currentTimeMillis());
    } catch (Failure e) {
      throw new IllegalArgumentException(e.getMessage());
    }
    ListLikelihoods likelihoods = result.listLikelihoods();
    Suggestion[] suggestions = new Suggestion[result.size()];
    for (int i = 0; i < suggestions.length; i++) {
      suggestions[i] = new Suggestion(result, i, options.highlights(), likelihoods);
    }
    return Collections.unmodifiableList(Arrays.asList(suggestions));
  }

  /**
   * The items of the catalogue for what has been typed, best first, in an unmodifiable list. Of the
   * options, only the context applies.
   *
   * @throws IllegalArgumentException unless {@code count} is from 0 to 10 and {@code typed} has at
   *     most 200 characters
   * @throws IllegalStateException if this suggester has been closed, or a file of its base has been
   *     cut short
   */
  public List<CatalogItem> items(String typed, int count, SuggestOptions options) {
    try (IndexLease lease = lease()) {
      return LOOKUPS
          .get()
          .items(lease.index(), options.request(typed, count), System.currentTimeMillis())
          .stream()
          .map(CatalogItem::new)
          .toList();
    } catch (Failure e) {
      throw new IllegalArgumentException(e.getMessage());
    }
  }

  /**
   * Stops following the store. Calls in progress finish, and the files are unmapped after the last.
   * Suggestions that were returned stay valid. Closing again does nothing.
   */
  @Override
  public void close() {
    live.close();
  }

  private IndexLease lease() {
    try {
      return live.require();
    } catch (Failure e) {
      throw new IllegalStateException(e.getMessage());
    }
  }
}
