package dev.prefixmill.job.compile;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.source.LogFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Sorts the logs of an incremental run into those that are in the counts and those to read. */
final class Increment {
  private final Ledger earlier;
  private final List<CountedLog> counted;
  private final Set<Integer> stillGiven = new HashSet<>();
  private final List<LogFile> fresh = new ArrayList<>();
  private @Nullable LogFile grown;

  Increment(Ledger earlier, List<LogFile> files, Configuration hadoop) {
    this.earlier = earlier;
    this.counted = new ArrayList<>(earlier.logs());
    Map<LogFile, Integer> untouched = new HashMap<>();
    for (int i = 0; i < counted.size(); i++) {
      untouched.put(counted.get(i).file(), i);
    }
    List<LogFile> others = new ArrayList<>();
    for (LogFile file : files) {
      Integer index = untouched.get(file);
      if (file.isTopic()) {
        fresh.add(file);
      } else if (index == null) {
        others.add(file);
      } else {
        stillGiven.add(index);
      }
    }
    others.forEach(file -> place(LogHead.read(file, hadoop)));
  }

  Ledger earlier() {
    return earlier;
  }

  /** The earlier logs, under their present names. */
  List<CountedLog> counted() {
    return counted;
  }

  /** The new files, and every topic: the offsets say which of its records are new. */
  List<LogFile> fresh() {
    return fresh;
  }

  /** How many of the earlier files were given again. */
  int repeated() {
    return stillGiven.size();
  }

  /**
   * Whether every earlier log was given again, so that counting afresh loses nothing. A topic may
   * have dropped or compacted what was counted.
   */
  boolean canRebuild() {
    return stillGiven.size() == counted.size() && earlier.offsets().isEmpty();
  }

  /**
   * Why adding to the counts would not give the answers of a rebuild; null if it would. Throws if
   * there is such a reason and no rebuild is possible.
   */
  @Nullable String needForRebuild(CompileOptions options) {
    String obstacle = obstacle(options);
    if (obstacle != null && !canRebuild()) {
      throw new Failure(
          "cannot add to the counts, because "
              + obstacle
              + "; undo that, or compile all the logs without --incremental");
    }
    boolean readOtherwise = !earlier.recipe().reading().equals(options.reading().given());
    return obstacle == null && readOtherwise && canRebuild()
        ? "the reading options have changed"
        : obstacle;
  }

  private @Nullable String obstacle(CompileOptions options) {
    String changed = earlier.recipe().obstacleTo(Recipe.of(options));
    if (changed != null) {
      return changed;
    }
    if (options.until() < earlier.now()) {
      return "--as-of is before that of the live base";
    }
    return grown == null ? null : grown.uri() + " has changed since it was counted";
  }

  private void place(LogHead log) {
    for (int i = 0; i < counted.size(); i++) {
      if (counted.get(i).isSameAs(log) && (counted.get(i).timed() || !stillGiven.contains(i))) {
        if (stillGiven.add(i)) {
          counted.set(i, counted.get(i).at(log.file()));
        }
        return;
      }
    }
    for (int i = 0; i < counted.size(); i++) {
      if (counted.get(i).hasGrownInto(log) && stillGiven.add(i)) {
        grown = log.file();
        return;
      }
    }
    fresh.add(log.file());
  }
}
