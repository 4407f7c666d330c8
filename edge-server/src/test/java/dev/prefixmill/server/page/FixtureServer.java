package dev.prefixmill.server.page;

import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.shard.Item;
import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;

/**
 * The server that the browser tests start. It prints its URL and serves until its standard input
 * ends. With any argument, its store is empty.
 */
final class FixtureServer {
  /** Most popular first. */
  private static final List<String> QUERIES =
      List.of(
          "garden hose",
          "garden furniture",
          "garden shed",
          "garlic press",
          "garage shelving",
          "garden gloves",
          "garden bench",
          "garden lights",
          "garden gate",
          "garden arch",
          "garden twine",
          "gardenia",
          "lawn mower",
          "plant pots",
          "<img src=x onerror=alert(1)>",
          "خرطوم مياه",
          "ホース");

  private FixtureServer() {}

  public static void main(String[] args) throws IOException {
    Store store = Store.local(Files.createTempDirectory(Path.of(System.getenv("STORES")), "store"));
    if (args.length == 0) {
      fill(store);
    }
    try (Server server = Server.start(ServeOptions.on("127.0.0.1", 0), store, line -> {})) {
      System.out.println(server.url());
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  private static void fill(Store store) {
    var base = new VersionBuilder().add("Germany", "Gartenschlauch", 5).total("", 1000);
    for (int i = 0; i < QUERIES.size(); i++) {
      base.add(QUERIES.get(i), 100 - 5 * i);
    }
    base.supplement(FixtureServer::items).publish(store, Layer.BASE);
    new VersionBuilder()
        .add("misting fan", 200)
        .total("", 1000)
        .expiresAt(Instant.now().plus(Duration.ofHours(1)))
        .publish(store, Layer.OVERLAY);
    RulesEditor.open(store)
        .pin(
            List.of(
                Pin.of("plant sale"),
                new Pin("Returns", "/help/returns", List.of("send back"), "", null, null, "", 0)));
  }

  /** The job would refuse the fork's link. The box must refuse it too. */
  private static Supplement items(DraftVersion draft) {
    try (var bytes = new ByteArrayOutputStream()) {
      var writer = new ShardWriter(bytes, Set.of(MatchKind.WORD), NearDuplicatePolicy.KEEP);
      writer.add(
          "",
          "garden <b>hose</b>",
          "Garden <b>Hose</b>",
          "hose",
          new Item("1", "/p/1", "/1.png", "Ashgrove", "19.00 EUR", "Watering <i>", false, 2));
      writer.add(
          "", "garden fork", "Garden Fork", "fork", new Item("2", "javascript:alert(1)", "", 1));
      ShardSummary summary = writer.finish();
      draft.write("0000.items", bytes.toByteArray());
      var file =
          new ShardFile("0000.items", "", summary.queries(), summary.bytes(), summary.crc32c());
      return new Supplement(
          List.of(),
          List.of(file),
          List.of(),
          List.of(),
          List.of(links(draft)),
          true,
          false,
          null,
          0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ShardFile links(DraftVersion draft) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var writer = new ShardWriter(bytes, Set.of(MatchKind.PREFIX), NearDuplicatePolicy.KEEP);
    writer.add("categories", "lawn mower", "lawn mower", 1, List.of(1, 0));
    writer.add("names", "lawn", "Lawns <i>", 1, List.of());
    writer.add("names", "machine", "Machines", 1, List.of());
    ShardSummary summary = writer.finish();
    draft.write("0000.links", bytes.toByteArray());
    return new ShardFile("0000.links", "", summary.entries(), summary.bytes(), summary.crc32c());
  }
}
