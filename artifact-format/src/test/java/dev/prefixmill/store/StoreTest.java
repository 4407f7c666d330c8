package dev.prefixmill.store;

import static dev.prefixmill.store.Layer.BASE;
import static dev.prefixmill.store.Layer.OVERLAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void openStore() {
    store = Store.local(folder);
  }

  @Test
  void deletingTheEmptyPathStaysInsideTheStore() throws IOException {
    Path inner = folder.resolve("inner");
    Files.createDirectories(inner.resolve("prefixmill-test-folder/below"));
    Store.local(inner).storage().delete("");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void readsBackWhatWasPublished() {
    Manifest written =
        new VersionBuilder(Folding.WITH_ACCENTS)
            .add("Café", 3)
            .add("tea", 2)
            .add("Österreich", "Torte", 5)
            .shards(3)
            .kinds(Set.of(MatchKind.PREFIX, MatchKind.TYPO))
            .nearDuplicates(NearDuplicatePolicy.parse("0.82"))
            .expiresAt(Instant.parse("2030-01-01T00:00:00Z"))
            .attach(Attachment.BLOCKLIST, Utf8.bytes("a\nb\n"))
            .build(Map.of("rows", 7L))
            .publish(store, OVERLAY);
    try (Version version = store.openCurrent(OVERLAY)) {
      assertThat(version.manifest()).isEqualTo(written);
      assertThat(version.manifest().queries()).isEqualTo(2);
      assertThat(version.find("", "café")).isEqualTo(new Entry("café", "Café", 3));
      assertThat(version.find("osterreich", "torte").weight()).isEqualTo(5);
      assertThat(version.find("", "torte")).isNull();
      assertThat(version.lines(Attachment.BLOCKLIST)).containsExactly("a", "b");
    }
    assertThat(store.current(BASE)).isNull();
  }

  @Test
  void readingAnEmptyStoreWritesNothing() {
    assertThat(store.openCurrent(BASE)).isNull();
    assertThat(store.rules()).isEqualTo(Rules.NONE);
    assertThatThrownBy(this::rollBack).hasMessageContaining("no earlier base");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void unmapsWhenTheLastReferenceIsClosed() throws IOException {
    publish();
    int before = MappedFile.openCount();
    Version version = store.openCurrent(BASE);
    version.retain();
    version.close();
    assertThat(version.find("", "tea")).isNotNull();
    version.close();
    assertThat(MappedFile.openCount()).isEqualTo(before);
    assertThatThrownBy(version::retain).isInstanceOf(IllegalStateException.class);
    Path maps = Path.of("/proc/self/maps");
    if (Files.exists(maps)) {
      assertThat(Files.readString(maps)).doesNotContain(folder.toString());
    }
  }

  @Test
  void namesGrowEvenWhenTheClockDoesNot() {
    Instant now = Instant.parse("2026-03-01T02:00:00.123Z");
    assertThat(VersionName.after(List.of(), now)).isEqualTo("20260301-020000-123");
    assertThat(VersionName.after(List.of("20260301-020000-123"), now))
        .isEqualTo("20260301-020000-124");
    assertThat(VersionName.after(List.of("20261231-235959-999", "99999999-999999-999"), now))
        .isEqualTo("20270101-000000-000");
  }

  @Test
  void removesAnUnsealedDraftAndKeepsASealedOneAsHeldBack() {
    try (DraftVersion draft = store.begin(BASE)) {
      assertThat(store.state(BASE, draft.version())).isEqualTo(VersionState.BUILDING);
    }
    assertThat(store.versions(BASE)).isEmpty();
    assertThat(store.state(BASE, holdBack())).isEqualTo(VersionState.HELD_BACK);
    assertThat(store.current(BASE)).isNull();
  }

  @Test
  void sealingRemovesTheFilesOfLostAttempts() {
    try (DraftVersion draft = store.begin(BASE)) {
      draft.write("attempt-7", new byte[9]);
      new VersionBuilder().add("tea", 1).seal(draft);
      draft.publish();
      assertThat(store.storage().list("base/" + draft.version()))
          .containsExactly("0000.shard", "manifest.json");
    }
  }

  @Test
  void rollbackStepsBackPastHeldBackAndDamagedBases() throws IOException {
    String first = publish();
    String second = publish();
    String heldBack = holdBack();
    String damaged = publish();
    String last = publish();
    Files.delete(folder.resolve("base/" + damaged + "/0000.shard"));

    List<Failure> passedOver = new ArrayList<>();
    assertThat(store.rollBack(passedOver::add)).isEqualTo(second);
    assertThat(passedOver).singleElement().asString().contains(damaged);
    assertThat(rollBack()).isEqualTo(first);
    assertThatThrownBy(this::rollBack).hasMessageContaining("no earlier base");
    assertThatThrownBy(() -> store.makeLive(BASE, damaged)).hasMessageContaining("0000.shard");
    assertThat(store.current(BASE)).isEqualTo(first);

    store.makeLive(BASE, heldBack);
    store.makeLive(BASE, last);
    assertThat(store.earlier(BASE)).containsExactly(heldBack, first);
  }

  @Test
  void rollbackDoesNotReturnToABaseThatWasRolledBackFrom() {
    String good = publish();
    publish();
    rollBack();
    publish();
    assertThat(rollBack()).isEqualTo(good);
  }

  @Test
  void rollbackAndPublishingMendADamagedPointer() throws IOException {
    String first = publish();
    Files.writeString(folder.resolve("base/CURRENT"), "../../elsewhere");
    assertThatThrownBy(() -> store.openCurrent(BASE)).hasMessageContaining("CURRENT is damaged");
    assertThat(rollBack()).isEqualTo(first);
    Files.writeString(folder.resolve("base/CURRENT"), "");
    assertThat(publish()).isEqualTo(store.current(BASE));
  }

  @Test
  void pruningSparesTheLiveBaseTheOneBeforeAndABuildInProgress() {
    String oldest = publish();
    try (DraftVersion building = store.begin(BASE)) {
      String before = publish();
      String rolledBack = publish();
      rollBack();
      String live = publish();
      String oldHeldBack = holdBack();
      String newest = holdBack();
      assertThat(store.prune(BASE, 1)).containsExactly(oldest, rolledBack, oldHeldBack);
      assertThat(store.versions(BASE)).containsExactly(building.version(), before, live, newest);
      assertThat(rollBack()).isEqualTo(before);
    }
  }

  @Test
  void pruningKeepsAsManyAsAsked() {
    List<String> all = List.of(publish(), publish(), publish(), publish(), publish());
    store.prune(BASE, 3);
    assertThat(store.versions(BASE)).isEqualTo(all.subList(2, 5));
  }

  @Test
  void theNextRunClearsWhatADeadOneLeft() throws IOException {
    Path dead = Files.createDirectories(folder.resolve("base/20200101-000000-000"));
    Files.createFile(dead.resolve("UNPUBLISHED"));
    Files.createFile(dead.resolve("0000.shard"));
    Files.createFile(folder.resolve("base/CURRENT.1f.tmp"));
    Files.createFile(folder.resolve("base/notes.txt"));
    String version = publish();
    assertThat(store.storage().list("base"))
        .containsExactly(version, "CURRENT", "HISTORY", "LOCK", "notes.txt");
  }

  private String publish() {
    return new VersionBuilder().add("tea", 1).publish(store, BASE).version();
  }

  private String holdBack() {
    try (DraftVersion draft = store.begin(BASE)) {
      return new VersionBuilder().add("tea", 1).seal(draft).version();
    }
  }

  private String rollBack() {
    return store.rollBack(damage -> {});
  }

  @Test
  void stagedBasesDisplaceNoOtherAndGoOnceAllOthersAreNewer() {
    Store shop = Store.local(folder.resolve("shop"));
    String first = new VersionBuilder().add("a", 1).publish(shop, BASE).version();
    List<String> staged = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      try (DraftVersion draft = shop.begin(BASE)) {
        staged.add(new VersionBuilder().add("b", 1).seal(draft).version());
        draft.stage();
      }
    }
    assertThat(shop.prune(BASE, 2)).containsExactly(staged.get(0));
    new VersionBuilder().add("c", 1).publish(shop, BASE);
    assertThat(shop.prune(BASE, 2)).isEmpty();
    assertThat(shop.earlier(BASE)).containsExactly(first);
    new VersionBuilder().add("d", 1).publish(shop, BASE);
    assertThat(shop.prune(BASE, 2)).containsExactly(first, staged.get(1), staged.get(2));
  }
}
