package dev.prefixmill.server.scattergather;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.suggest.rank.Proposals;
import dev.prefixmill.text.Utf8;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a shard server tells a router: its {@link ShardCoverage}, and what it was asked for. It is
 * binary because writing and parsing JSON would cost more than the lookup. Numbers are big-endian.
 *
 * <pre>
 * reply  = PROTOCOL:int32 coverage status:text answers:int8 answer*
 * answer = content:int8 text [proposals]
 * text   = length:int32 UTF-8
 * </pre>
 */
public final class ShardReply {
  // What an answer holds: the body of a route, the same for an empty list, or items and proposals.
  private static final int BODY = 0;
  private static final int EMPTY_LIST = 1;
  private static final int PROPOSALS = 2;

  /** The answer to one of some {@link ForwardedLookups}. */
  public static final class Answer {
    final int content;
    final byte[] text;
    final @Nullable Proposals proposals;

    private Answer(int content, byte[] text, @Nullable Proposals proposals) {
      this.content = content;
      this.text = text;
      this.proposals = proposals;
    }

    /** From a server that has all that the lookup needs. */
    public static Answer whole(byte[] body, boolean isEmptyList) {
      return new Answer(isEmptyList ? EMPTY_LIST : BODY, body, null);
    }

    /** Every server has the whole catalogue, so the array of items is final. */
    public static Answer partial(Proposals proposals, String items) {
      return new Answer(PROPOSALS, Utf8.bytes(items), proposals);
    }

    LookupResponse asWhole(ShardCoverage from) {
      return new LookupResponse(
          text, from.versions(), from.changesAt(), content == EMPTY_LIST, /* partial= */ false);
    }
  }

  /** "PMP" and a digit, which is raised when a router of another release would misread a reply. */
  private static final int PROTOCOL = 0x504D5039;

  final ShardCoverage coverage;
  final List<Answer> answers;

  /** The server's status, if that was asked for. */
  final String json;

  private ShardReply(ShardCoverage coverage, List<Answer> answers, String json) {
    this.coverage = coverage;
    this.answers = answers;
    this.json = json;
  }

  /** Parses a reply. Throws a Failure if it is damaged or comes from an incompatible release. */
  static ShardReply read(byte[] body) {
    ByteBuffer in = ByteBuffer.wrap(body);
    try {
      if (in.getInt() != PROTOCOL) {
        throw new Failure("it does not come from a part of this release");
      }
      ShardCoverage coverage = ShardCoverage.read(in);
      String json = LengthPrefixedText.read(in);
      List<Answer> answers = new ArrayList<>();
      for (int count = in.get(); count > 0; count--) {
        int content = Objects.checkIndex(in.get(), PROPOSALS + 1);
        byte[] text = LengthPrefixedText.readBytes(in);
        answers.add(
            new Answer(content, text, content == PROPOSALS ? ProposalsCodec.read(in) : null));
      }
      if (in.hasRemaining()) {
        throw new Failure("it goes on past its end");
      }
      return new ShardReply(coverage, answers, json);
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new Failure("it is cut short or damaged", e);
    }
  }

  /** Serializes a reply. What was not asked for is empty. */
  public static ByteBuffer write(
      Manifest base,
      ShardRange shards,
      String versions,
      long changesAt,
      List<Answer> answers,
      String json) {
    ShardCoverage coverage = ShardCoverage.of(base, shards, versions, changesAt);
    int capacity = 5 + coverage.maxBytes() + LengthPrefixedText.maxBytes(json);
    for (Answer answer : answers) {
      capacity += 5 + answer.text.length;
      capacity += answer.proposals == null ? 0 : ProposalsCodec.maxBytes(answer.proposals);
    }
    ByteBuffer out = ByteBuffer.allocate(capacity).putInt(PROTOCOL);
    coverage.write(out);
    LengthPrefixedText.write(out, json);
    out.put((byte) answers.size());
    for (Answer answer : answers) {
      out.put((byte) answer.content).putInt(answer.text.length).put(answer.text);
      if (answer.proposals != null) {
        ProposalsCodec.write(out, answer.proposals);
      }
    }
    return out.flip();
  }
}
