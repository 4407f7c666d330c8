package dev.prefixmill.server.page;

import static java.util.Objects.requireNonNull;

import dev.prefixmill.server.net.Preconditions;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import java.util.zip.GZIPOutputStream;

/** One file of the {@code web} resources, ready to send plain or gzipped. */
final class StaticAsset {
  private static final Pattern ACCEPTS_GZIP =
      Pattern.compile("(?i)\\bgzip\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))");

  private final String type;
  private final String caching;
  private final byte[] plain;
  private final byte[] gzipped;
  private final String tag;

  private StaticAsset(String type, String caching, byte[] plain, byte[] gzipped, String tag) {
    this.type = type;
    this.caching = caching;
    this.plain = plain;
    this.gzipped = gzipped;
    this.tag = tag;
  }

  /** Reads a resource and compresses it. {@code caching} is its Cache-Control header. */
  static StaticAsset load(String name, String type, String caching) {
    try (InputStream in =
        requireNonNull(StaticAsset.class.getResourceAsStream("/web/" + name), name)) {
      byte[] plain = in.readAllBytes();
      var crc = new CRC32C();
      crc.update(plain);
      // The ETag is weak because both encodings share it.
      String tag = "W/\"%08x-%d\"".formatted(crc.getValue(), plain.length);
      return new StaticAsset(type, caching, plain, gzip(plain), tag);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void send(HttpServerExchange exchange) {
    HeaderMap headers = exchange.getResponseHeaders();
    headers.put(Headers.ETAG, tag);
    headers.put(Headers.CACHE_CONTROL, caching);
    headers.put(Headers.VARY, Headers.ACCEPT_ENCODING_STRING);
    if (Preconditions.answer(exchange, tag)) {
      return;
    }
    byte[] body = plain;
    String accepted = exchange.getRequestHeaders().getFirst(Headers.ACCEPT_ENCODING);
    if (accepted != null && ACCEPTS_GZIP.matcher(accepted).find()) {
      body = gzipped;
      headers.put(Headers.CONTENT_ENCODING, "gzip");
    }
    headers.put(Headers.CONTENT_TYPE, type);
    headers.put(Headers.CONTENT_LENGTH, body.length);
    exchange.getResponseSender().send(ByteBuffer.wrap(body));
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
