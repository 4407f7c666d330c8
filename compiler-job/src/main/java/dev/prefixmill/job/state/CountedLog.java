package dev.prefixmill.job.state;

import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/**
 * A log that is in the counts, with enough of its content to know it again after it has been
 * renamed or gzipped.
 *
 * @param length of the content once unzipped, modulo 2^32 as gzip records it
 * @param head a hash of the first {@code headLength} bytes of that content
 * @param timed whether its rows had times
 */
public record CountedLog(LogFile file, long length, int headLength, long head, boolean timed) {
  /** A shorter head may be no more than a heading, which every log of a site shares. */
  private static final int TELLING_HEAD_BYTES = 4096;

  public static CountedLog read(LogFile file, boolean timed, Configuration hadoop) {
    if (file.isTable()) {
      return new CountedLog(file, -1, 0, 0, timed);
    }
    LogFingerprint log = LogFingerprint.read(file, hadoop);
    return new CountedLog(log.file(), log.length(), log.size(), log.hash(log.size()), timed);
  }

  /** Two days' totals can be alike to the byte, so without times content alone proves nothing. */
  boolean isSameAs(LogFingerprint log) {
    return length == log.length()
        && startsLike(log)
        && (timed || hasPathOf(log) || file.modified() == log.file().modified());
  }

  boolean hasGrownInto(LogFingerprint log) {
    return length != log.length()
        && (hasPathOf(log) || headLength >= TELLING_HEAD_BYTES)
        && startsLike(log);
  }

  /** The same log under the name and date that it has now. */
  CountedLog movedTo(LogFile now) {
    return new CountedLog(now, length, headLength, head, timed);
  }

  private boolean hasPathOf(LogFingerprint log) {
    return file.uri().equals(log.file().uri());
  }

  private boolean startsLike(LogFingerprint log) {
    return headLength <= log.size() && head == log.hash(headLength);
  }

  Map<String, Object> toJson() {
    Map<String, Object> json =
        Json.object("uri", file.uri(), "size", file.size(), "modified", file.modified());
    json.putAll(
        Json.object("length", length, "headLength", headLength, "head", head, "timed", timed));
    return json;
  }

  static CountedLog fromJson(JsonObject json) {
    return new CountedLog(
        new LogFile(json.string("uri"), json.integer("size"), json.integer("modified")),
        json.integer("length"),
        (int) json.integer("headLength"),
        json.integer("head"),
        json.flag("timed"));
  }
}
