package dev.prefixmill.suggest.rank;

import dev.prefixmill.text.NearDuplicatePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the top k of what the sources offer, which they do tier by tier and best first. A lookup
 * and a router both fill their lists through it. On a server that holds only some shards, it can
 * instead note the candidates as {@link Proposals}. An instance is reused, and is not thread-safe.
 */
public final class Collector {
  public final Rows rows = new Rows();

  private final List<Gap> gaps = new ArrayList<>();
  private @Nullable List<Candidate> noted;
  private int room;
  private Tier tier = Tier.PREFIX;

  // These go by what was offered and not by what was kept, so that they only ever grow with more
  // shards. One server's proposals therefore include all that the whole list can need of it.
  private Above offered = Above.NOTHING;
  private Above above = Above.NOTHING;
  private double exactWeight;

  public void startList(int limit, NearDuplicatePolicy nearDuplicates) {
    rows.clear(nearDuplicates);
    if (!gaps.isEmpty()) {
      gaps.clear();
    }
    noted = null;
    room = limit;
    offered = Above.NOTHING;
    exactWeight = 0;
    begin(Tier.PREFIX);
  }

  /** Notes so many published queries, beside any pins and composed rows. */
  public void startProposals(int depth, NearDuplicatePolicy nearDuplicates) {
    startList(depth, nearDuplicates);
    noted = new ArrayList<>();
  }

  public Proposals proposals() {
    return new Proposals(Objects.requireNonNull(noted), List.copyOf(gaps), isFull());
  }

  public void begin(Tier next) {
    tier = next;
    above = offered;
  }

  public Tier tier() {
    return tier;
  }

  public int room() {
    return room;
  }

  public boolean isFull() {
    return room == 0;
  }

  public boolean hasOffers() {
    return offered != Above.NOTHING;
  }

  public Above above() {
    return above;
  }

  /** What may be above the current tier in the finished list, which other servers can add to. */
  public List<Above> possiblyAbove() {
    if (noted == null || above == Above.PREFIX_MATCHES) {
      return List.of(above);
    }
    return above == Above.NOTHING ? List.of(Above.values()) : List.of(above, Above.PREFIX_MATCHES);
  }

  public boolean admits(@Nullable Above onlyBelow) {
    return onlyBelow == null || onlyBelow == above || noted != null;
  }

  /** The weight of the heaviest query that matches the text as it was typed, or 0. */
  public double exactWeight() {
    return exactWeight;
  }

  /** Notes that the current tier has to search keys that are not all here. */
  public void lack(String start, @Nullable Above onlyBelow) {
    Gap gap = new Gap(tier, onlyBelow, start);
    if (!gaps.contains(gap)) {
      gaps.add(gap);
    }
  }

  public boolean hasGaps() {
    return !gaps.isEmpty();
  }

  /** What a source has read into {@link Rows#spare}, as a candidate to offer later. */
  public Candidate spareAsCandidate(double chance, @Nullable Above onlyBelow) {
    return rows.candidate().toCandidate(rows.bytes(), tier, chance, onlyBelow);
  }

  /** Offers what a source has read into {@link Rows#spare}, and returns whether it became a row. */
  public boolean offer() {
    return take(null);
  }

  /** A guess has to be likelier than the best match of the text as it was typed. */
  public void offer(Candidate found) {
    boolean isOutweighed = tier.isGuess() && found.chance() < 1 && found.score() < exactWeight;
    if (!isOutweighed && admits(found.onlyBelow())) {
      ResultSlot slot = rows.spare();
      slot.set(found, rows.bytes());
      // Pins form one run and never hide each other. Any other candidate is its own run.
      slot.run = found.pinned() ? -1 : -2 - rows.size();
      slot.distinctInRun = found.pinned();
      take(found);
    }
  }

  private boolean take(@Nullable Candidate found) {
    ResultSlot slot = rows.candidate();
    // Storing a reference pays for the garbage collector's write barrier.
    if (slot.kind != tier.kind()) {
      slot.kind = tier.kind();
    }
    if (!slot.blocked) {
      if (offered == Above.NOTHING) {
        offered = tier == Tier.PREFIX ? Above.PREFIX_MATCHES : Above.OTHER_MATCHES;
      }
      // A proposal that the finished list may not admit must not rule out a guess.
      boolean isCertain = noted == null || found == null || found.onlyBelow() == null;
      if (slot.weight > exactWeight && !tier.isGuess() && isCertain) {
        exactWeight = slot.weight;
      }
    }
    if (noted != null) {
      note(noted, found != null ? found : spareAsCandidate(1, null));
      return false;
    }
    if (slot.blocked) {
      rows.addBlocked();
      return false;
    }
    boolean added = rows.add();
    room -= added ? 1 : 0;
    return added;
  }

  private void note(List<Candidate> all, Candidate found) {
    if (!found.blocked() || rows.addBlocked()) {
      all.add(found);
      room -= found.blocked() || found.pinned() || tier == Tier.COMPOSED ? 0 : 1;
    }
  }
}
