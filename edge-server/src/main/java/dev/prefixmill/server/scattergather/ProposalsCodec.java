package dev.prefixmill.server.scattergather;

import dev.prefixmill.error.Failure;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Candidate;
import dev.prefixmill.suggest.rank.Gap;
import dev.prefixmill.suggest.rank.Proposals;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the {@link Proposals} of a {@link ShardReply}.
 *
 * <pre>
 * proposals = isCut:int8 gaps:int32 gap* candidates:int32 candidate* keys:int32 categories*
 * gap       = tier:int8 onlyBelow:int8 start:text
 * candidate = tier:int8 onlyBelow:int8 key:text text:text weight:float64 chance:float64
 *             matched:int32 flags:int8 bounds:int32 bound:int32* url:text
 * categories = key:text names:int8 name:text*
 * </pre>
 */
final class ProposalsCodec {
  private static final int TRENDING = 1;
  private static final int PINNED = 2;
  private static final int IN_CONTEXT = 4;
  private static final int BLOCKED = 8;
  private static final int HAS_ACCENTS = 16;
  private static final List<Above> ABOVE = List.of(Above.values());

  private ProposalsCodec() {}

  static int maxBytes(Proposals proposals) {
    int bytes = 13;
    for (Map.Entry<String, List<String>> each : proposals.categories().entrySet()) {
      bytes += 1 + LengthPrefixedText.maxBytes(each.getKey());
      bytes += each.getValue().stream().mapToInt(LengthPrefixedText::maxBytes).sum();
    }
    for (Gap gap : proposals.gaps()) {
      bytes += 2 + LengthPrefixedText.maxBytes(gap.start());
    }
    for (Candidate each : proposals.candidates()) {
      bytes += 27 + Integer.BYTES * each.ranges().size() + LengthPrefixedText.maxBytes(each.url());
      bytes += LengthPrefixedText.maxBytes(each.key()) + LengthPrefixedText.maxBytes(each.text());
    }
    return bytes;
  }

  static void write(ByteBuffer out, Proposals proposals) {
    out.put((byte) (proposals.isCut() ? 1 : 0)).putInt(proposals.gaps().size());
    for (Gap gap : proposals.gaps()) {
      writePlace(out, gap.tier(), gap.onlyBelow());
      LengthPrefixedText.write(out, gap.start());
    }
    out.putInt(proposals.candidates().size());
    for (Candidate each : proposals.candidates()) {
      writePlace(out, each.tier(), each.onlyBelow());
      LengthPrefixedText.write(out, each.key());
      LengthPrefixedText.write(out, each.text());
      int flags =
          (each.trending() ? TRENDING : 0)
              | (each.pinned() ? PINNED : 0)
              | (each.inContext() ? IN_CONTEXT : 0)
              | (each.hasAccents() ? HAS_ACCENTS : 0)
              | (each.blocked() ? BLOCKED : 0);
      out.putDouble(each.weight()).putDouble(each.chance()).putInt(each.matched());
      out.put((byte) flags).putInt(each.ranges().size());
      each.ranges().forEach(out::putInt);
      LengthPrefixedText.write(out, each.url());
    }
    out.putInt(proposals.categories().size());
    proposals
        .categories()
        .forEach(
            (key, names) -> {
              LengthPrefixedText.write(out, key);
              out.put((byte) names.size());
              names.forEach(name -> LengthPrefixedText.write(out, name));
            });
  }

  static Proposals read(ByteBuffer in) {
    boolean isCut = in.get() != 0;
    List<Gap> gaps = new ArrayList<>();
    for (int count = in.getInt(); count > 0; count--) {
      gaps.add(new Gap(Tier.ALL.get(in.get()), readAbove(in), LengthPrefixedText.read(in)));
    }
    List<Candidate> candidates = new ArrayList<>();
    for (int count = in.getInt(); count > 0; count--) {
      candidates.add(readCandidate(in));
    }
    Map<String, List<String>> categories = new HashMap<>();
    for (int keys = in.getInt(); keys > 0; keys--) {
      List<String> names = new ArrayList<>();
      categories.put(LengthPrefixedText.read(in), names);
      for (int count = in.get(); count > 0; count--) {
        names.add(LengthPrefixedText.read(in));
      }
    }
    return new Proposals(candidates, gaps, isCut && !candidates.isEmpty(), categories);
  }

  private static void writePlace(ByteBuffer out, Tier tier, @Nullable Above onlyBelow) {
    out.put((byte) Tier.ALL.indexOf(tier));
    out.put((byte) (onlyBelow == null ? -1 : ABOVE.indexOf(onlyBelow)));
  }

  private static @Nullable Above readAbove(ByteBuffer in) {
    int code = in.get();
    return code == -1 ? null : ABOVE.get(code);
  }

  private static Candidate readCandidate(ByteBuffer in) {
    Tier tier = Tier.ALL.get(in.get());
    Above onlyBelow = readAbove(in);
    String key = LengthPrefixedText.read(in);
    String text = LengthPrefixedText.read(in);
    double weight = in.getDouble();
    double chance = in.getDouble();
    int matched = in.getInt();
    int flags = in.get();
    if (!SurfaceForm.fits(text, key)
        || matched < 0
        || matched > Utf8.length(key)
        || !(weight >= 0 && Double.isFinite(weight))
        || !(chance >= 0 && chance <= 1)) {
      throw new Failure("it has a candidate that no shard could hold");
    }
    return new Candidate(
        tier,
        key,
        text,
        weight,
        chance,
        onlyBelow,
        matched,
        readRanges(in, Utf8.length(key)),
        (flags & TRENDING) != 0,
        (flags & PINNED) != 0,
        (flags & IN_CONTEXT) != 0,
        (flags & HAS_ACCENTS) != 0,
        (flags & BLOCKED) != 0,
        LengthPrefixedText.read(in));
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
