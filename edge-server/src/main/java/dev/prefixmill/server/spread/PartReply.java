package dev.prefixmill.server.spread;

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
 * What a part tells a router: its {@link Holding}, and what it was asked for. It is binary because
 * writing and parsing JSON would cost more than the lookup. Numbers are big-endian.
 *
 * <pre>
 * reply     = PROTOCOL:int32 holding json:text stages:int8 stage*
 * stage     = ordinal:int8 count:int32 candidate*
 * candidate = key:text text:text weight:float64 kind:int8 matched:int32 flags:int8
 * text      = length:int32 UTF-8
 * </pre>
 */
public final class PartReply {
  /** Gives the part's layers and contexts. */
  public static final String STATUS_PATH = "/internal/part";

  /** Takes a lookup's parameters, {@code stage} and {@code count}. */
  public static final String CANDIDATES_PATH = "/internal/candidates";

  /** The {@code stage} that asks for the body of {@code /v1/trending}. */
  public static final String TRENDING_STAGE = "TRENDING";

  /** "PMP" and a digit, which is raised when a router of another release would misread a reply. */
  private static final int PROTOCOL = 0x504D5032;

  private static final int TRENDING = 1;
  private static final int PINNED = 2;
  private static final int IN_CONTEXT = 4;
  private static final List<MatchStage> STAGES = List.of(MatchStage.values());
  private static final List<MatchKind> KINDS = List.of(MatchKind.values());

  final Holding holding;

  /** The stage that was asked for, and any later ones that the part expects to be needed. */
  final Map<MatchStage, List<Candidate>> candidates = new EnumMap<>(MatchStage.class);

  /** The part's status, or the body of {@code /v1/trending}; empty beside candidates. */
  final String json;

  /** Throws a Failure whose message is a clause. */
  PartReply(byte[] body) {
    ByteBuffer in = ByteBuffer.wrap(body);
    try {
      if (in.getInt() != PROTOCOL) {
        throw new Failure("it does not come from a part of this release");
      }
      holding = Holding.read(in);
      json = Texts.read(in);
      for (int stages = in.get(); stages > 0; stages--) {
        List<Candidate> list = new ArrayList<>();
        candidates.put(STAGES.get(in.get()), list);
        for (int count = in.getInt(); count > 0; count--) {
          list.add(read(in));
        }
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new Failure("it is cut short or damaged", e);
    }
    if (in.hasRemaining()) {
      throw new Failure("it goes on past its end");
    }
  }

  /** The body of a reply. What was not asked for is empty. */
  public static ByteBuffer write(
      Manifest base,
      ShardRange shards,
      String versions,
      Map<MatchStage, List<Candidate>> candidates,
      String json) {
    Holding holding = Holding.of(base, shards, versions);
    int room = 5 + holding.mostBytes() + Texts.mostBytes(json);
    for (List<Candidate> list : candidates.values()) {
      room += 5;
      for (Candidate candidate : list) {
        room += Texts.mostBytes(candidate.key()) + Texts.mostBytes(candidate.text()) + 14;
      }
    }
    ByteBuffer out = ByteBuffer.allocate(room).putInt(PROTOCOL);
    holding.write(out);
    Texts.write(out, json);
    out.put((byte) candidates.size());
    candidates.forEach(
        (stage, list) -> {
          out.put((byte) STAGES.indexOf(stage)).putInt(list.size());
          list.forEach(candidate -> write(out, candidate));
        });
    return out.flip();
  }

  private static void write(ByteBuffer out, Candidate candidate) {
    Texts.write(out, candidate.key());
    Texts.write(out, candidate.text());
    int flags =
        (candidate.trending() ? TRENDING : 0)
            | (candidate.pinned() ? PINNED : 0)
            | (candidate.inContext() ? IN_CONTEXT : 0);
    out.putDouble(candidate.weight())
        .put((byte) KINDS.indexOf(candidate.kind()))
        .putInt(candidate.matched())
        .put((byte) flags);
  }

  private static Candidate read(ByteBuffer in) {
    String key = Texts.read(in);
    String text = Texts.read(in);
    double weight = in.getDouble();
    MatchKind kind = KINDS.get(in.get());
    int matched = in.getInt();
    int flags = in.get();
    if (!SurfaceForm.fits(text, key)
        || matched < 0
        || matched > Utf8.length(key)
        || weight < 0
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
        (flags & IN_CONTEXT) != 0);
  }
}
