package dev.prefixmill.server.scattergather;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The key range, versions and settings that a shard server had when it replied. Every reply carries
 * them, since a swap may come at any moment and the next reply from the same address may be another
 * replica's.
 *
 * @param versions as in the Prefixmill-Version header
 */
record ShardCoverage(
    String versions,
    long changesAt,
    Folding folding,
    NearDuplicatePolicy nearDuplicates,
    KeyRange keys) {
  /** Room for the fingerprint and the near-duplicates rule, which are short. */
  private static final int SETTINGS_BYTES = 256;

  private static final Pattern VERSIONS = Pattern.compile("[\\w=, .-]{1,500}");
  private static final Map<Folding, String> FINGERPRINTS =
      Map.of(
          Folding.WITH_ACCENTS, Folding.WITH_ACCENTS.fingerprint(),
          Folding.WITHOUT_ACCENTS, Folding.WITHOUT_ACCENTS.fingerprint());

  static ShardCoverage of(Manifest base, ShardRange shards, String versions, long changesAt) {
    List<ShardFile> held = shards.of(base);
    int next = shards.first() + held.size();
    KeyRange keys =
        held.isEmpty()
            ? KeyRange.NONE
            : new KeyRange(
                held.get(0).from(),
                next < base.shards().size() ? base.shards().get(next).from() : null);
    return new ShardCoverage(versions, changesAt, base.folding(), base.nearDuplicates(), keys);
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
    KeyRange keys =
        new KeyRange(
            LengthPrefixedText.read(in), in.get() != 0 ? LengthPrefixedText.read(in) : null);
    return new ShardCoverage(versions, in.getLong(), folding, nearDuplicates, keys);
  }

  void write(ByteBuffer out) {
    out.put((byte) (folding.keepsAccents() ? 1 : 0));
    LengthPrefixedText.write(out, requireNonNull(FINGERPRINTS.get(folding)));
    LengthPrefixedText.write(out, versions);
    LengthPrefixedText.write(out, nearDuplicates.toString());
    out.put((byte) (nearDuplicates.ignoresOrder() ? 1 : 0));
    LengthPrefixedText.write(out, keys.from());
    String to = keys.to();
    out.put((byte) (to == null ? 0 : 1));
    if (to != null) {
      LengthPrefixedText.write(out, to);
    }
    out.putLong(changesAt);
  }

  /** An upper bound on the bytes that {@link #write} needs. */
  int maxBytes() {
    return SETTINGS_BYTES
        + LengthPrefixedText.maxBytes(versions)
        + LengthPrefixedText.maxBytes(keys.from())
        + LengthPrefixedText.maxBytes(requireNonNullElse(keys.to(), ""));
  }
}
