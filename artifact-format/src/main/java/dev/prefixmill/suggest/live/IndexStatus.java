package dev.prefixmill.suggest.live;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link LiveIndex} holds, and what it has refused.
 *
 * @param whyNotReady null when it can answer
 * @param overlay may have expired
 * @param rules null until the rules have been read
 * @param refusals for each layer whose pointer is not being followed, the cause
 * @param failedReloads the refusals since the start, not counting retries
 */
public record IndexStatus(
    @Nullable String whyNotReady,
    @Nullable Manifest base,
    @Nullable Manifest overlay,
    @Nullable Rules rules,
    Map<Layer, String> refusals,
    long failedReloads) {

  public boolean ready() {
    return whyNotReady == null;
  }
}
