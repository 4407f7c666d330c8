package dev.prefixmill.server.scattergather;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.suggest.Candidate;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What a shard server tells a router: its {@link ShardCoverage}, and what it was asked for. It is
 * binary because writing and parsing JSON would cost more than the lookup. Numbers are big-endian.
 *
 * <pre>
 * reply     = PROTOCOL:int32 coverage json:text answers:int8 answer* stages:int8 stage*
 * answer    = content:int8 text
 * stage     = ordinal:int8 count:int32 candidate*
 * candidate = key:text text:text weight:float64 kind:int8 matched:int32 flags:int8 slip:float64
 *             bounds:int32 bound:int32*
 * text      = length:int32 UTF-8
 * </pre>
 */
public final class ShardReply {
  /** The {@code stage} that asks for the body of {@code /v1/trending}. */
  public static final String TRENDING_STAGE = "TRENDING";

  /** The {@code stage} that asks for the array of items. */
  public static final String ITEMS_STAGE = "ITEMS";

  /** What the text of an answer is. */
  public enum Content {
    /** The body of the route. */
    JSON,
    /** The same, for a list with no suggestion. */
    EMPTY_LIST,
    /** The server lacks shards for the whole answer, and sends {@link KeyHints}. */
    HINTS
  }

  /** The answer to one of some {@link ForwardedLookups}. */
  public static final class Answer {
    final Content content;
    final byte[] text;

    public Answer(Content content, byte[] text) {
      this.content = content;
      this.text = text;
    }
  }

  /** "PMP" and a digit, which is raised when a router of another release would misread a reply. */
  private static final int PROTOCOL = 0x504D5037;

  private static final int TRENDING = 1;
  private static final int PINNED = 2;
  private static final int IN_CONTEXT = 4;
  private static final int BLOCKED = 8;
  private static final List<MatchStage> STAGES = List.of(MatchStage.values());
  private static final List<Content> CONTENTS = List.of(Content.values());
  private static final List<MatchKind> KINDS = List.of(MatchKind.values());

  final ShardCoverage coverage;
  final List<Answer> answers;

  /** The stage that was asked for, and any later ones that the server expects to be needed. */
  final Map<MatchStage, List<Candidate>> candidates;

  /** The server's status, the trends, or the array of items. */
  final String json;

  private ShardReply(
      ShardCoverage coverage,
      List<Answer> answers,
      Map<MatchStage, List<Candidate>> candidates,
      String json) {
    this.coverage = coverage;
    this.answers = answers;
    this.candidates = candidates;
    this.json = json;
  }

  /** Parses a reply. Throws a Failure if it is damaged or comes from an incompatible release. */
  static ShardReply read(byte[] body) {
    ByteBuffer in = ByteBuffer.wrap(body);
    try {
      if (in.getInt() != PROTOCOL) {
        throw new Failure("it does not come from a part of this release");
      }
      ShardCoverage coverage = ShardCoverage.read(in);
      String json = LengthPrefixedText.read(in);
      List<Answer> answers = new ArrayList<>();
      for (int count = in.get(); count > 0; count--) {
        answers.add(new Answer(CONTENTS.get(in.get()), LengthPrefixedText.readBytes(in)));
      }
      Map<MatchStage, List<Candidate>> candidates = new EnumMap<>(MatchStage.class);
      for (int stages = in.get(); stages > 0; stages--) {
        List<Candidate> list = new ArrayList<>();
        candidates.put(STAGES.get(in.get()), list);
        for (int count = in.getInt(); count > 0; count--) {
          list.add(readCandidate(in));
        }
      }
      if (in.hasRemaining()) {
        throw new Failure("it goes on past its end");
      }
      return new ShardReply(coverage, answers, candidates, json);
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new Failure("it is cut short or damaged", e);
    }
  }

  /** Serializes a reply. What was not asked for is empty. */
  public static ByteBuffer write(
      Manifest base,
      ShardRange shards,
      String versions,
      Map<MatchStage, List<Candidate>> candidates,
      List<Answer> answers,
      String json) {
    ShardCoverage coverage = ShardCoverage.of(base, shards, versions);
    int capacity = 6 + coverage.maxBytes() + LengthPrefixedText.maxBytes(json);
    for (Answer answer : answers) {
      capacity += 5 + answer.text.length;
    }
    for (List<Candidate> list : candidates.values()) {
      capacity += 5;
      for (Candidate candidate : list) {
        capacity +=
            LengthPrefixedText.maxBytes(candidate.key())
                + LengthPrefixedText.maxBytes(candidate.text())
                + 26
                + Integer.BYTES * candidate.ranges().size();
      }
    }
    ByteBuffer out = ByteBuffer.allocate(capacity).putInt(PROTOCOL);
    coverage.write(out);
    LengthPrefixedText.write(out, json);
    out.put((byte) answers.size());
    for (Answer answer : answers) {
      out.put((byte) CONTENTS.indexOf(answer.content)).putInt(answer.text.length).put(answer.text);
    }
    out.put((byte) candidates.size());
    candidates.forEach(
        (stage, list) -> {
          out.put((byte) STAGES.indexOf(stage)).putInt(list.size());
          list.forEach(candidate -> writeCandidate(out, candidate));
        });
    return out.flip();
  }

  private static void writeCandidate(ByteBuffer out, Candidate candidate) {
    LengthPrefixedText.write(out, candidate.key());
    LengthPrefixedText.write(out, candidate.text());
    int flags =
        (candidate.trending() ? TRENDING : 0)
            | (candidate.pinned() ? PINNED : 0)
            | (candidate.inContext() ? IN_CONTEXT : 0)
            | (candidate.blocked() ? BLOCKED : 0);
    out.putDouble(candidate.weight())
        .put((byte) KINDS.indexOf(candidate.kind()))
        .putInt(candidate.matched())
        .put((byte) flags)
        .putDouble(candidate.slip())
        .putInt(candidate.ranges().size());
    candidate.ranges().forEach(out::putInt);
  }

  private static Candidate readCandidate(ByteBuffer in) {
    String key = LengthPrefixedText.read(in);
    String text = LengthPrefixedText.read(in);
    double weight = in.getDouble();
    MatchKind kind = KINDS.get(in.get());
    int matched = in.getInt();
    int flags = in.get();
    double slip = in.getDouble();
    if (!SurfaceForm.fits(text, key)
        || matched < 0
        || matched > Utf8.length(key)
        || weight < 0
        || !(slip >= 0 && slip <= 1)
        || !Double.isFinite(weight)) {
      throw new Failure("it has a candidate that no shard could hold");
    }
    return new Candidate(
        key,
        text,
        weight,
        kind,
        matched,
        (flags & TRENDING) != 0,
        (flags & PINNED) != 0,
        (flags & IN_CONTEXT) != 0,
        (flags & BLOCKED) != 0,
        slip,
        readRanges(in, Utf8.length(key)));
  }

  private static List<Integer> readRanges(ByteBuffer in, int keyBytes) {
    List<Integer> bounds = new ArrayList<>();
    for (int left = in.getInt(), least = 0; left > 0; left--) {
      int bound = in.getInt();
      if (bound < least || bound > keyBytes) {
        throw new Failure("it has a highlight outside its candidate");
      }
      bounds.add(bound);
      least = bound + bounds.size() % 2;
    }
    return bounds;
  }
}
