package dev.prefixmill.server.scattergather;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.Candidate;
import dev.prefixmill.text.MatchKind;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardReplyTest {
  private static final Map<MatchStage, List<Candidate>> FOUND =
      Map.of(
          MatchStage.PREFIX,
          List.of(
              new Candidate("北京", "北京", 0.1, MatchKind.PREFIX, 3, false, true, false, false),
              new Candidate(
                  "🎄 cafe", "🎄 Café", 1e12, MatchKind.PREFIX, 4, true, false, false, false)),
          MatchStage.WORD,
          List.of(),
          MatchStage.ALTERNATIVE,
          List.of(withRanges(0, 2, 3, 5)),
          MatchStage.TYPO,
          List.of(new Candidate("a", "A", 0, MatchKind.TYPO, 1, false, false, true, true)));

  @TempDir Path folder;
  private Manifest base;

  @BeforeEach
  void publish() {
    base = LoopbackCluster.fruit().publish(Store.local(folder), Layer.BASE);
  }

  @Test
  void isReadAsItWasWritten() {
    ShardReply reply = ShardReply.read(written(FOUND));
    assertThat(reply.candidates).isEqualTo(FOUND);
    assertThat(reply.json).isEqualTo("{}");
    assertThat(reply.answers).hasSize(1);
    assertThat(reply.answers.get(0).content).isEqualTo(ShardReply.Content.EMPTY_LIST);
    assertThat(reply.answers.get(0).text).asString().isEqualTo("[]");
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
            new Candidate("a", "a", 1, MatchKind.PREFIX, 2, false, false, false, false),
            new Candidate("a", "a", Double.NaN, MatchKind.PREFIX, 1, false, false, false, false),
            new Candidate(
                "a", "a".repeat(201), 1, MatchKind.PREFIX, 1, false, false, false, false))) {
      byte[] body = written(Map.of(MatchStage.PREFIX, List.of(odd)));
      assertThatThrownBy(() -> ShardReply.read(body)).hasMessageContaining("no shard could hold");
    }
  }

  @Test
  void aHighlightOutsideItsKeyIsRefused() {
    for (Candidate odd : List.of(withRanges(0, 6), withRanges(2, 2), withRanges(3, 4, 0, 1))) {
      byte[] body = written(Map.of(MatchStage.ALTERNATIVE, List.of(odd)));
      assertThatThrownBy(() -> ShardReply.read(body)).hasMessageContaining("highlight");
    }
  }

  private static Candidate withRanges(Integer... bounds) {
    return new Candidate(
        "aa bb", "aa bb", 1, MatchKind.WORD, 0, false, false, false, false, 1, List.of(bounds));
  }

  private byte[] written(Map<MatchStage, List<Candidate>> candidates) {
    ByteBuffer body =
        ShardReply.write(
            base,
            ShardRange.parse("1-2"),
            "base=1",
            candidates,
            List.of(new ShardReply.Answer(ShardReply.Content.EMPTY_LIST, new byte[] {'[', ']'})),
            "{}");
    byte[] bytes = new byte[body.remaining()];
    body.get(bytes);
    return bytes;
  }
}
