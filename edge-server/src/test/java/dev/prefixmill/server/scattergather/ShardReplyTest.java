package dev.prefixmill.server.scattergather;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Candidate;
import dev.prefixmill.suggest.rank.Gap;
import dev.prefixmill.suggest.rank.Proposals;
import dev.prefixmill.suggest.rank.Tier;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardReplyTest {
  private static final List<Gap> GAPS =
      List.of(new Gap(Tier.PREFIX, null, "北"), new Gap(Tier.TYPO, Above.NOTHING, ""));

  private static final List<Candidate> FOUND =
      List.of(
          Candidate.pin(new Entry("北京", "北京", 0.1), 3),
          withRanges(0, 2, 3, 5),
          new Candidate(
              Tier.TYPO,
              "🎄 cafe",
              "🎄 Café",
              1e12,
              0.01,
              Above.NOTHING,
              4,
              List.of(),
              true,
              false,
              true,
              true,
              true,
              "/help"));

  @TempDir Path folder;
  private Manifest base;

  @BeforeEach
  void publish() {
    base = LoopbackCluster.fruit().publish(Store.local(folder), Layer.BASE);
  }

  @Test
  void isReadAsItWasWritten() {
    ShardReply reply = ShardReply.read(written(FOUND));
    assertThat(reply.json).isEqualTo("{}");
    assertThat(reply.answers).hasSize(2);
    assertThat(reply.answers.get(0).proposals).isNull();
    assertThat(reply.answers.get(0).text).asString().isEqualTo("[]");
    assertThat(reply.answers.get(1).proposals).isEqualTo(new Proposals(FOUND, GAPS, true));
    assertThat(reply.answers.get(1).text).asString().isEqualTo("items");
    assertThat(reply.coverage.versions()).isEqualTo("base=1");
    assertThat(reply.coverage.keys()).isEqualTo(new KeyRange("banana cake", "date cake"));
  }

  @Test
  void anyOtherLengthIsRefused() {
    byte[] sound = written(FOUND);
    for (int length = 0; length < sound.length + 5; length++) {
      byte[] body = Arrays.copyOf(sound, length);
      if (length != sound.length) {
        assertThatThrownBy(() -> ShardReply.read(body)).isInstanceOf(Failure.class);
      }
    }
  }

  @Test
  void noFlippedBitThrowsAnythingButAFailure() {
    byte[] sound = written(FOUND);
    for (int bit = 0; bit < 8 * sound.length; bit++) {
      byte[] body = sound.clone();
      body[bit / 8] ^= (byte) (1 << (bit % 8));
      Throwable thrown = catchThrowable(() -> ShardReply.read(body));
      assertThat(thrown == null || thrown instanceof Failure).as("%d: %s", bit, thrown).isTrue();
    }
  }

  @Test
  void aCandidateThatNoShardCouldHoldIsRefused() {
    for (Candidate odd :
        List.of(
            Candidate.pin(new Entry("a", "a", 1), 2),
            Candidate.pin(new Entry("a", "a", Double.NaN), 1),
            Candidate.pin(new Entry("a", "a".repeat(201), 1), 1))) {
      byte[] body = written(List.of(odd));
      assertThatThrownBy(() -> ShardReply.read(body)).hasMessageContaining("no shard could hold");
    }
  }

  @Test
  void aHighlightOutsideItsKeyIsRefused() {
    for (Candidate odd : List.of(withRanges(0, 6), withRanges(2, 2), withRanges(3, 4, 0, 1))) {
      byte[] body = written(List.of(odd));
      assertThatThrownBy(() -> ShardReply.read(body)).hasMessageContaining("highlight");
    }
  }

  private static Candidate withRanges(Integer... bounds) {
    return Candidate.composed("aa bb", "aa bb", 1, 1, Above.OTHER_MATCHES, 0, List.of(bounds));
  }

  private byte[] written(List<Candidate> candidates) {
    ByteBuffer body =
        ShardReply.write(
            base,
            ShardRange.parse("1-2"),
            "base=1",
            Long.MAX_VALUE,
            List.of(
                ShardReply.Answer.whole(new byte[] {'[', ']'}, true),
                ShardReply.Answer.partial(new Proposals(candidates, GAPS, true), "items")),
            "{}");
    byte[] bytes = new byte[body.remaining()];
    body.get(bytes);
    return bytes;
  }
}
