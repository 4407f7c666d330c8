package dev.prefixmill.job.state;

import dev.prefixmill.job.ingest.format.FileEnd;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.TableAddress;
import dev.prefixmill.store.storage.Parallel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds how much of each log the counts hold, by its content, so that a row is counted once however
 * its file is rotated.
 */
final class LogMatcher {
  private static final int FINGERPRINTS_HELD = 512;

  /** A log that starts with what an earlier one held. */
  private record Match(
      LogFingerprint log, int earlier, long length, LogFingerprint.Probe probe, int likeness) {}

  private final List<CountedLog> earlier;
  private final Set<Integer> unchanged = new HashSet<>();
  private final Set<Integer> superseded = new HashSet<>();
  private final List<CountedLog> moved = new ArrayList<>();
  private final Map<LogFile, Long> toRead = new LinkedHashMap<>();
  private final Map<Integer, Match> continued = new HashMap<>();
  private @Nullable String outdated;
  private @Nullable String inexact;

  LogMatcher(List<CountedLog> earlier) {
    this.earlier = earlier;
  }

  /** A file whose name, size and date are unchanged is not opened. */
  void match(List<LogFile> files, LogOpener opener) {
    Map<LogFile, Integer> positions = new HashMap<>();
    IntStream.range(0, earlier.size()).forEach(i -> positions.put(earlier.get(i).file(), i));
    List<LogFile> unknown = new ArrayList<>();
    for (LogFile file : files) {
      Integer position = positions.get(file);
      if (file.isTopic()) {
        toRead.put(file, 0L);
      } else if (file.isTable()) {
        matchTable(file);
      } else if (position != null) {
        unchanged.add(position);
      } else {
        unknown.add(file);
      }
    }
    for (int from = 0; from < unknown.size(); from += FINGERPRINTS_HELD) {
      List<LogFingerprint> logs =
          Parallel.map(
              unknown.subList(from, Math.min(unknown.size(), from + FINGERPRINTS_HELD)),
              file -> LogFingerprint.read(file, opener));
      matchFiles(logs.stream().filter(log -> !isBeingZipped(log, logs)).toList());
    }
  }

  /** For a moment, such a file is there twice. The plain one is then the whole one. */
  private static boolean isBeingZipped(LogFingerprint log, List<LogFingerprint> logs) {
    return log.isGzipped()
        && logs.stream()
            .anyMatch(
                plain ->
                    log.file().uri().equals(plain.file().uri() + ".gz")
                        && log.headLength() <= plain.headLength()
                        && log.hash(log.headLength()) == plain.hash(log.headLength()));
  }

  private void matchFiles(List<LogFingerprint> logs) {
    List<Match> matches = new ArrayList<>();
    Parallel.map(logs, this::matchesOf).forEach(matches::addAll);
    // The surest come first, then those with the most counted, and then the longest files.
    matches.sort(
        Comparator.comparingInt(Match::likeness)
            .thenComparingLong(Match::length)
            .thenComparingLong(match -> match.probe.length())
            .reversed());
    Set<LogFingerprint> settled = new HashSet<>();
    for (Match match : matches) {
      boolean taken = unchanged.contains(match.earlier) || superseded.contains(match.earlier);
      if ((!taken || earlier.get(match.earlier).timed()) && settled.add(match.log)) {
        settle(match);
      }
    }
    logs.stream().filter(log -> !settled.contains(log)).forEach(log -> toRead.put(log.file(), 0L));
    // A shorter copy of a log is part of whatever starts with it.
    matches.stream()
        .filter(match -> match.likeness == 3)
        .filter(match -> match.probe.length() >= match.length)
        .forEach(match -> superseded.add(match.earlier));
  }

  private List<Match> matchesOf(LogFingerprint log) {
    List<Match> matches = new ArrayList<>();
    for (int i = 0; i < earlier.size(); i++) {
      CountedLog counted = earlier.get(i);
      if (counted.headLength() > 0 && counted.startsLike(log)) {
        long length = counted.lengthIn(log);
        LogFingerprint.Probe probe = log.probe(length);
        int likeness = counted.likeness(log, probe.length() == length);
        if (likeness > 0) {
          matches.add(new Match(log, i, length, probe, likeness));
        }
      }
    }
    return matches;
  }

  private void settle(Match match) {
    CountedLog counted = earlier.get(match.earlier);
    LogFile file = match.log.file();
    FileEnd end = counted.endIn(match.log);
    long length = match.probe.length();
    if (length < match.length && !file.uri().equals(counted.file().uri())) {
      return; // It is an older copy.
    }
    superseded.add(match.earlier);
    boolean edited =
        length < match.length || (counted.tail() != 0 && counted.tail() != match.probe.tail());
    Match longer = continued.get(match.earlier);
    if (edited || (length > match.length && end.next() < 0)) {
      outdated = SafeText.name(file) + " has changed since it was counted";
    } else if (length == match.length) {
      moved.add(counted.movedTo(match.log));
    } else if (longer != null
        && match.log.probe(length).lineStart() > end.next()
        && continuesAlike(match, longer)) {
      moved.add(CountedLog.copy(match.log, length));
    } else {
      continued.put(match.earlier, match);
      toRead.put(file, end.next());
      if (end.unfinished() && match.probe.continuesLine()) {
        inexact = "the last row of " + SafeText.name(file) + " was counted before it was whole";
      }
    }
  }

  /**
   * Whether a log is a copy of a longer one, as it is between the two steps of copy and truncate.
   * Only whole rows can show that.
   */
  private static boolean continuesAlike(Match copy, Match longer) {
    long length = copy.probe.length();
    return length <= longer.probe.length()
        && copy.log.probe(length).tail() == longer.log.probe(length).tail();
  }

  /** A table is never added to its own counts, which would keep the rows that it has deleted. */
  private void matchTable(LogFile file) {
    TableAddress table = TableAddress.of(file);
    List<Integer> held =
        IntStream.range(0, earlier.size())
            .filter(i -> table.holds(earlier.get(i).file()))
            .boxed()
            .toList();
    superseded.addAll(held);
    if (held.isEmpty()) {
      toRead.put(file, 0L);
    } else {
      outdated = "rows may have been deleted from " + table;
    }
  }

  /** The logs to read, each with the position before which its rows are already counted. */
  Map<LogFile, Long> toRead() {
    return toRead;
  }

  /** The counted logs that will not be read, under the names that they have now. */
  List<CountedLog> kept() {
    return Stream.concat(
            IntStream.range(0, earlier.size())
                .filter(i -> unchanged.contains(i) || !(superseded.contains(i) || isEmpty(i)))
                .mapToObj(earlier::get),
            moved.stream())
        .toList();
  }

  int passedOver() {
    return unchanged.size() + moved.size();
  }

  /** Whether all that was counted is among the logs. */
  boolean foundAll() {
    return IntStream.range(0, earlier.size())
        .allMatch(i -> unchanged.contains(i) || superseded.contains(i) || isEmpty(i));
  }

  private boolean isEmpty(int log) {
    return earlier.get(log).length() == 0;
  }

  /** Why the counts of some log no longer hold, or null. */
  @Nullable String outdated() {
    return outdated;
  }

  /** Why they differ a little from those of a full compile, or null. */
  @Nullable String inexact() {
    return inexact;
  }
}
