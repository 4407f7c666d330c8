package dev.prefixmill.suggest.live;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link LiveIndex} is serving, and which versions it has refused to load.
 *
 * @param whyNotReady null if the index can answer
 * @param overlay may have expired
 * @param rules null until the rules have been read
 * @param refusals the reason, for each layer whose current version could not be loaded
 * @param failedReloads the number of refusals since the start, not counting retries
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
