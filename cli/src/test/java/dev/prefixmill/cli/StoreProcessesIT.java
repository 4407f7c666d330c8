package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.text.MatchKind;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only real processes show: kills, locks, pipes and locales. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StoreProcessesIT {
  @TempDir Path folder;
  private Store store;

  /** Begins a base, says which, and publishes it when its input ends. */
  static final class SlowPublisher {
    private SlowPublisher() {}

    public static void main(String[] arguments) throws IOException {
      try (DraftVersion draft = Store.local(Path.of(arguments[0])).begin(Layer.BASE)) {
        System.out.println(draft.version());
        System.in.readAllBytes();
        new VersionBuilder().add("slow", 1).seal(draft);
        draft.publish();
      }
    }
  }

  @BeforeEach
  void publish() {
    store = Store.local(folder);
    new VersionBuilder().add("café", 2).add("tea", 1).publish(store, Layer.BASE);
  }

  @Test
  void blockKilledAtAnyMomentLosesNoEarlierRule() throws Exception {
    List<String> promised = new ArrayList<>();
    int killed = 0;
    for (int millis : new int[] {0, 1, 3, 6, 12, 25, 50, 100}) {
      List<String> before = store.versions(Layer.RULES);
      Process block = Outcome.jvm(Main.class, "block", "--store", folder, "k" + millis).start();
      while (block.isAlive() && before.containsAll(store.versions(Layer.RULES))) {
        LockSupport.parkNanos(200_000);
      }
      Thread.sleep(millis);
      killed += block.destroyForcibly().waitFor() == 0 ? 0 : 1;

      assertThat(Outcome.of(folder, "query", "").lines()).containsExactly("café", "tea");
      promised.add("after" + millis);
      Outcome.of(folder, "block", "after" + millis).lines();
      assertThat(store.rules().blocks()).containsAll(promised);
      assertThat(Outcome.of(folder, "inspect", "--verify")).extracting(Outcome::err).isEqualTo("");
    }
    assertThat(killed).isPositive();
  }

  @Test
  void editorsInSeveralProcessesLoseNothing() throws Exception {
    List<Process> editors = new ArrayList<>();
    List<String> expected = new ArrayList<>(List.of("p0", "p1", "p2"));
    for (String word : expected) {
      editors.add(Outcome.jvm(Main.class, "block", "--store", folder, word).start());
    }
    while (editors.stream().anyMatch(Process::isAlive)) {
      String word = "here" + expected.size();
      Outcome.of(folder, "block", word).lines();
      expected.add(word);
    }
    for (Process editor : editors) {
      Outcome.of(editor).lines();
    }
    assertThat(store.rules().blocks()).containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void anotherProcessesDraftIsSparedUntilThatProcessDies() throws Exception {
    Process survivor = Outcome.jvm(SlowPublisher.class, folder).start();
    Process victim = Outcome.jvm(SlowPublisher.class, folder).start();
    try {
      String kept = survivor.inputReader(UTF_8).readLine();
      String lost = victim.inputReader(UTF_8).readLine();
      publish();
      store.prune(Layer.BASE, 1);
      assertThat(store.state(Layer.BASE, lost)).isEqualTo(VersionState.BUILDING);

      victim.destroyForcibly().waitFor();
      publish();
      assertThat(store.versions(Layer.BASE)).contains(kept).doesNotContain(lost);
      Outcome.of(survivor).lines();
      assertThat(Outcome.of(folder, "query", "").lines()).containsExactly("slow");
    } finally {
      survivor.destroyForcibly();
      victim.destroyForcibly();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aWriteThatTheSystemRefusesChangesNothing() throws Exception {
    Outcome.of(folder, "block", "first").lines();
    ProcessBuilder limited = Outcome.jvm(Main.class, "block", "--store", folder, "second");
    limited.command().addAll(0, List.of("sh", "-c", "ulimit -f 0; exec \"$@\"", "sh"));
    Outcome.of(limited.start()).assertRefused(1, "cannot write", "free space");
    Outcome.of(folder, "block", "third").lines();
    assertThat(store.rules().blocks()).containsExactly("first", "third");
    assertThat(store.versions(Layer.RULES)).hasSize(2);
  }

  @Test
  void queryAnswersEachLineAsItComesInUtf8WhateverTheLocale() throws Exception {
    ProcessBuilder builder = Outcome.jvm(Main.class, "query", "--store", folder, "--json");
    builder.environment().put("LC_ALL", "C");
    Process query = builder.start();
    BufferedReader replies = query.inputReader(UTF_8);
    try (Writer typing = query.outputWriter(UTF_8)) {
      typing.append("\uFEFFCAFÉ\r\n").flush();
      assertThat(replies.readLine()).contains("\"query\":\"CAFÉ\"", "\"text\":\"café\"");
      typing.append("x".repeat(100_000) + "\n\ntea ");
    }
    assertThat(JsonObject.parse(replies.readLine()).string("error")).contains("too long");
    assertThat(replies.lines())
        .map(line -> JsonObject.parse(line).string("query"))
        .containsExactly("", "tea ");
    Outcome.of(query).assertRefused(1, "line 2");
  }

  @Test
  void queryReadsWhatPowerShellWrites() throws Exception {
    File input = Files.writeString(folder.resolve("typed.txt"), "café\r\n", UTF_16).toFile();
    Process query =
        Outcome.jvm(Main.class, "query", "--store", folder).redirectInput(input).start();
    assertThat(Outcome.of(query).lines()).containsExactly("> café", "café");
  }

  @Test
  void aClosedPipeEndsQuietly() throws Exception {
    VersionBuilder large = new VersionBuilder().kinds(Set.of(MatchKind.PREFIX));
    for (int i = 0; i < 10_000; i++) {
      large.add("a query to fill the pipe " + i, 1);
    }
    large.publish(store, Layer.BASE);
    Process dump = Outcome.jvm(Main.class, "inspect", "--store", folder, "--dump").start();
    try (BufferedReader head = dump.inputReader(UTF_8)) {
      assertThat(head.readLine()).startsWith("a query");
    }
    assertThat(dump.getErrorStream().readAllBytes()).isEmpty();
    assertThat(dump.waitFor()).isZero();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void outputToAFullDiskIsAFailure() throws Exception {
    ProcessBuilder dump = Outcome.jvm(Main.class, "inspect", "--store", folder, "--dump");
    Outcome.of(dump.redirectOutput(new File("/dev/full")).start())
        .assertRefused(1, "cannot write the output");
  }
}
