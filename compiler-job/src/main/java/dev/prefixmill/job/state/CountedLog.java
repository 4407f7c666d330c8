package dev.prefixmill.job.state;

import dev.prefixmill.job.ingest.format.FileEnd;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A log that is in the counts, with enough of its content to know it again after it has been
 * renamed, gzipped or appended to.
 *
 * @param length of the content once unzipped
 * @param head a hash of the first {@code headLength} bytes of that content
 * @param tail a hash of its last bytes; 0 if it is not known
 * @param timed whether its rows had times
 * @param end how far it was read. It is null in counts of release 1.0.0, where {@code length} is
 *     only that of a gzipped file's last member, modulo 2^32
 */
public record CountedLog(
    LogFile file,
    long length,
    int headLength,
    long head,
    long tail,
    boolean timed,
    @Nullable FileEnd end) {
  /** A shorter head may be no more than a heading, which every log of a site shares. */
  private static final int TELLING_HEAD_BYTES = 4096;

  /** What logrotate adds to a name. */
  private static final Pattern ROTATION = Pattern.compile("([.-]\\d{1,3}|-\\d{8,10})?(\\.gz)?$");

  /**
   * Identifies a log before it is read, since it may be rotated meanwhile. {@link #readTo}
   * completes the result.
   */
  public static CountedLog identify(LogFile file, boolean timed, LogOpener opener) {
    if (file.isTable()) {
      return new CountedLog(file, -1, 0, 0, 0, timed, null);
    }
    LogFingerprint log = LogFingerprint.read(file, opener);
    return new CountedLog(
        file,
        log.isGzipped() ? log.headLength() : file.size(),
        log.headLength(),
        log.hash(log.headLength()),
        log.isGzipped() ? 0 : log.probe(file.size()).tail(),
        timed,
        null);
  }

  /** A log with times whose rows are all counted as those of another. */
  static CountedLog copy(LogFingerprint log, long length) {
    return new CountedLog(
        log.file(),
        length,
        log.headLength(),
        log.hash(log.headLength()),
        0,
        true,
        new FileEnd(-1, length, false));
  }

  /** Takes null for a file in which no row was read. */
  public CountedLog readTo(@Nullable FileEnd reached) {
    FileEnd known =
        reached != null ? reached : new FileEnd(-1, length < TELLING_HEAD_BYTES ? 0 : -1, false);
    return new CountedLog(
        file,
        known.unzippedBytes() >= 0 ? known.unzippedBytes() : length,
        headLength,
        head,
        tail,
        timed,
        new FileEnd(-1, known.next(), known.unfinished()));
  }

  boolean startsLike(LogFingerprint log) {
    return !file.isTable() && headLength <= log.headLength() && head == log.hash(headLength);
  }

  /** How long the counted content is, given a log that {@link #startsLike starts like it}. */
  long lengthIn(LogFingerprint log) {
    if (end != null) {
      return length;
    }
    if (length == (file.size() & 0xFFFFFFFFL) && !file.uri().endsWith(".gz")) {
      return file.size();
    }
    return log.isGzipped() && log.file().size() >= file.size()
        ? Math.max(length, log.unzippedLength(file.size()))
        : length;
  }

  /**
   * How surely a log that starts like this one is this one, from 0 for not at all. Two days' totals
   * can be alike to the byte, so without times content alone proves nothing.
   */
  int likeness(LogFingerprint log, boolean sameLength) {
    String name = log.file().uri();
    if (timed || (sameLength && file.modified() == log.file().modified())) {
      return 3;
    }
    boolean rotated =
        !file.uri().matches(".*-\\d{8,10}(\\.gz)?")
            && !name.equals(file.uri())
            && ROTATION
                .matcher(name)
                .replaceFirst("")
                .equals(ROTATION.matcher(file.uri()).replaceFirst(""));
    if (rotated || name.equals(file.uri() + ".gz")) {
      return 2;
    }
    return name.equals(file.uri()) || (!sameLength && headLength >= TELLING_HEAD_BYTES) ? 1 : 0;
  }

  /** The same log under the name and date that it has now. */
  CountedLog movedTo(LogFingerprint log) {
    return new CountedLog(log.file(), lengthIn(log), headLength, head, tail, timed, endIn(log));
  }

  /** How far it was read. Release 1.0.0 did not say, but read every file to its end. */
  FileEnd endIn(LogFingerprint log) {
    return end != null ? end : new FileEnd(-1, log.looksLikeLines() ? lengthIn(log) : -1, false);
  }

  Map<String, Object> toJson() {
    Map<String, Object> json =
        Json.object("uri", file.uri(), "size", file.size(), "modified", file.modified());
    json.putAll(
        Json.object("length", length, "headLength", headLength, "head", head, "timed", timed));
    if (end != null) {
      json.putAll(Json.object("tail", tail, "next", end.next(), "unfinished", end.unfinished()));
    }
    return json;
  }

  static CountedLog fromJson(JsonObject json) {
    boolean ended = json.has("next");
    return new CountedLog(
        new LogFile(json.string("uri"), json.integer("size"), json.integer("modified")),
        json.integer("length"),
        (int) json.integer("headLength"),
        json.integer("head"),
        ended ? json.integer("tail") : 0,
        json.flag("timed"),
        ended ? new FileEnd(-1, json.integer("next"), json.flag("unfinished")) : null);
  }
}
