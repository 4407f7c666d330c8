package dev.prefixmill.server.scattergather;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.store.Head;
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
 * The key range, versions and settings that a shard server had when it replied. Every reply carries
 * them, since a swap may come at any moment and the next reply from the same address may be another
 * replica's.
 *
 * @param versions as in the Prefixmill-Version header
 * @param hasTail whether the base has queries that are not in its head
 */
record ShardCoverage(
    String versions,
    Folding folding,
    NearDuplicatePolicy nearDuplicates,
    Set<MatchKind> kinds,
    KeyRange keys,
    boolean hasHead,
    boolean hasTail) {
  /** Room for the fingerprint, the near-duplicates rule and the kinds, which are all short. */
  private static final int SETTINGS_BYTES = 256;

  private static final Pattern VERSIONS = Pattern.compile("[\\w=, .-]{1,500}");
  private static final Map<Folding, String> FINGERPRINTS =
      Map.of(
          Folding.WITH_ACCENTS, Folding.WITH_ACCENTS.fingerprint(),
          Folding.WITHOUT_ACCENTS, Folding.WITHOUT_ACCENTS.fingerprint());

  static ShardCoverage of(Manifest base, ShardRange shards, String versions) {
    List<ShardFile> held = shards.of(base);
    int next = shards.first() + held.size();
    KeyRange keys =
        held.isEmpty()
            ? KeyRange.NONE
            : new KeyRange(
                held.get(0).from(),
                next < base.shards().size() ? base.shards().get(next).from() : null);
    Head head = base.supplement().head();
    return new ShardCoverage(
        versions,
        base.folding(),
        base.nearDuplicates(),
        base.kinds(),
        keys,
        head != null,
        head != null && head.floor() > 0);
  }

  /**
   * Throws a Failure if the server is of an incompatible release. Its message is a clause, not a
   * sentence.
   */
  static ShardCoverage read(ByteBuffer in) {
    Folding folding = Folding.of(in.get() != 0);
    if (!LengthPrefixedText.read(in).equals(FINGERPRINTS.get(folding))) {
      throw new Failure("it comes from a release that folds text differently");
    }
    String versions = LengthPrefixedText.read(in);
    if (!VERSIONS.matcher(versions).matches()) {
      throw new Failure("it does not name its versions");
    }
    NearDuplicatePolicy nearDuplicates =
        NearDuplicatePolicy.parse(LengthPrefixedText.read(in)).ignoringOrder(in.get() != 0);
    Set<MatchKind> kinds = MatchKind.parse(LengthPrefixedText.read(in));
    KeyRange keys =
        new KeyRange(
            LengthPrefixedText.read(in), in.get() != 0 ? LengthPrefixedText.read(in) : null);
    return new ShardCoverage(
        versions, folding, nearDuplicates, kinds, keys, in.get() != 0, in.get() != 0);
  }

  void write(ByteBuffer out) {
    out.put((byte) (folding.keepsAccents() ? 1 : 0));
    LengthPrefixedText.write(out, requireNonNull(FINGERPRINTS.get(folding)));
    LengthPrefixedText.write(out, versions);
    LengthPrefixedText.write(out, nearDuplicates.toString());
    out.put((byte) (nearDuplicates.ignoresOrder() ? 1 : 0));
    LengthPrefixedText.write(out, MatchKind.format(kinds));
    LengthPrefixedText.write(out, keys.from());
    String to = keys.to();
    out.put((byte) (to == null ? 0 : 1));
    if (to != null) {
      LengthPrefixedText.write(out, to);
    }
    out.put((byte) (hasHead ? 1 : 0)).put((byte) (hasTail ? 1 : 0));
  }

  /** An upper bound on the bytes that {@link #write} needs. */
  int maxBytes() {
    return SETTINGS_BYTES
        + LengthPrefixedText.maxBytes(versions)
        + LengthPrefixedText.maxBytes(keys.from())
        + LengthPrefixedText.maxBytes(requireNonNullElse(keys.to(), ""));
  }

  /** Whether a router would merge the candidates of both in the same way. */
  boolean mergesLike(ShardCoverage other) {
    return folding == other.folding
        && nearDuplicates.equals(other.nearDuplicates)
        && hasTail == other.hasTail;
  }

  /**
   * The keys among which this server finds the matches of a stage. Every server has the whole head.
   */
  KeyRange keysFor(MatchStage stage) {
    return hasHead && !stage.readsShards() ? KeyRange.ALL : keys;
  }
}
