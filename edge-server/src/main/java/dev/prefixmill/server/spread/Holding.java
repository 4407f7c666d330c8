package dev.prefixmill.server.spread;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What a part held when it replied. Every reply says so, since a swap may come at any moment and
 * the next reply from the same address may be another replica's.
 *
 * @param versions as in the Prefixmill-Version header
 */
record Holding(
    String versions,
    Folding folding,
    NearDuplicatePolicy nearDuplicates,
    Set<MatchKind> kinds,
    KeyRange keys) {
  /** Room for the fingerprint, the near-duplicates rule and the kinds, which are all short. */
  private static final int SETTINGS_BYTES = 256;

  private static final Pattern VERSIONS = Pattern.compile("[\\w=, .-]{1,500}");
  private static final Map<Folding, String> FINGERPRINTS =
      Map.of(
          Folding.WITH_ACCENTS, Folding.WITH_ACCENTS.fingerprint(),
          Folding.WITHOUT_ACCENTS, Folding.WITHOUT_ACCENTS.fingerprint());

  static Holding of(Manifest base, ShardRange shards, String versions) {
    List<ShardFile> held = shards.of(base);
    int next = shards.first() + held.size();
    KeyRange keys =
        held.isEmpty()
            ? KeyRange.NONE
            : new KeyRange(
                held.get(0).from(),
                next < base.shards().size() ? base.shards().get(next).from() : null);
    return new Holding(versions, base.folding(), base.nearDuplicates(), base.kinds(), keys);
  }

  /** Throws a Failure whose message is a clause. */
  static Holding read(ByteBuffer in) {
    Folding folding = Folding.of(in.get() != 0);
    if (!Texts.read(in).equals(FINGERPRINTS.get(folding))) {
      throw new Failure("it comes from a release that folds text differently");
    }
    String versions = Texts.read(in);
    if (!VERSIONS.matcher(versions).matches()) {
      throw new Failure("it does not name its versions");
    }
    NearDuplicatePolicy nearDuplicates = NearDuplicatePolicy.parse(Texts.read(in));
    Set<MatchKind> kinds = MatchKind.parse(Texts.read(in));
    KeyRange keys = new KeyRange(Texts.read(in), in.get() != 0 ? Texts.read(in) : null);
    return new Holding(versions, folding, nearDuplicates, kinds, keys);
  }

  void write(ByteBuffer out) {
    out.put((byte) (folding.keepsAccents() ? 1 : 0));
    Texts.write(out, requireNonNull(FINGERPRINTS.get(folding)));
    Texts.write(out, versions);
    Texts.write(out, nearDuplicates.toString());
    Texts.write(out, MatchKind.format(kinds));
    Texts.write(out, keys.from());
    String to = keys.to();
    out.put((byte) (to == null ? 0 : 1));
    if (to != null) {
      Texts.write(out, to);
    }
  }

  /** No fewer than {@link #write} takes. */
  int mostBytes() {
    return SETTINGS_BYTES
        + Texts.mostBytes(versions)
        + Texts.mostBytes(keys.from())
        + Texts.mostBytes(requireNonNullElse(keys.to(), ""));
  }

  /** Whether a router would put the candidates of both together in the same way. */
  boolean mergesLike(Holding other) {
    return folding == other.folding && nearDuplicates.equals(other.nearDuplicates);
  }
}
