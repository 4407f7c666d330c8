package dev.prefixmill.server.mirror;

import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_NOT_MODIFIED;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the files of a hosted store, each with a size limit and a timeout. It uses
 * HttpURLConnection because HttpClient has no timeout for a body that stalls.
 */
final class HostedStoreClient {
  /** A pointer's text, with what is needed to ask whether it has changed. */
  record HostedPointer(String text, @Nullable String etag, @Nullable String lastModified) {}

  /**
   * An answer about a pointer.
   *
   * @param pointer null if the host has no such file
   * @param ageSeconds how long a cache says that it has held this answer
   */
  record PointerReply(@Nullable HostedPointer pointer, long ageSeconds) {}

  private static final int POINTER_BYTES = 256;
  private static final int POINTER_MILLIS = 5_000;
  private static final int STALL_MILLIS = 30_000;
  private static final int SLOWEST_BYTES_PER_MILLI = 10;

  private final String root;
  private volatile boolean acceptsQuery;

  private HostedStoreClient(String root) {
    this.root = root;
  }

  /** Checks the address of a store. */
  static HostedStoreClient at(String url) {
    URI uri;
    try {
      uri = new URI(url);
    } catch (URISyntaxException e) {
      throw notAStore();
    }
    if (uri.getHost() == null
        || uri.getPort() > 65_535
        || uri.getUserInfo() != null
        || uri.getQuery() != null
        || uri.getFragment() != null) {
      throw notAStore();
    }
    return new HostedStoreClient(uri.toASCIIString().replaceFirst("/+$", ""));
  }

  /**
   * Asks for a fresh pointer, which is {@code known} if it has not changed. Most CDNs ignore a
   * request's Cache-Control, so the address also carries the current second. A host that has never
   * accepted such an address is asked again without it.
   */
  PointerReply pointer(String path, @Nullable HostedPointer known) {
    try {
      HttpURLConnection request = askFor(path + "?t=" + Instant.now().getEpochSecond(), known);
      if (request.getResponseCode() < 400) {
        acceptsQuery = true;
      } else if (!acceptsQuery && request.getResponseCode() < 500) {
        release(request);
        request = askFor(path, known);
      }
      long age = Math.max(0, request.getHeaderFieldInt("Age", 0));
      return new PointerReply(read(path, request, known), age);
    } catch (IOException e) {
      throw cannotFetch(path, e);
    }
  }

  private HttpURLConnection askFor(String path, @Nullable HostedPointer known) throws IOException {
    HttpURLConnection request = open(path, POINTER_MILLIS);
    request.setRequestProperty("Cache-Control", "no-cache, max-age=0");
    request.setRequestProperty("Pragma", "no-cache");
    if (known != null && known.etag() != null) {
      request.setRequestProperty("If-None-Match", known.etag());
    } else if (known != null && known.lastModified() != null) {
      request.setRequestProperty("If-Modified-Since", known.lastModified());
    }
    return request;
  }

  private @Nullable HostedPointer read(
      String path, HttpURLConnection request, @Nullable HostedPointer known) throws IOException {
    int status = request.getResponseCode();
    if (status == HTTP_NOT_FOUND || (status == HTTP_NOT_MODIFIED && known != null)) {
      release(request);
      return status == HTTP_NOT_FOUND ? null : known;
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    copy(path, request, body, POINTER_BYTES);
    String text = body.toString(UTF_8).strip();
    // Hosts derive ETag and Last-Modified from a file's size and its time in whole seconds. All
    // pointers have the same size, so a second change within that second would go unnoticed.
    // The validators of a pointer that has only just changed are therefore not kept.
    long modified = request.getLastModified();
    if (modified != 0 && request.getDate() != 0 && request.getDate() - modified < 2_000) {
      return new HostedPointer(text, null, null);
    }
    return new HostedPointer(
        text, request.getHeaderField("ETag"), request.getHeaderField("Last-Modified"));
  }

  /** Writes a file of at most {@code maxBytes} to {@code target}. */
  void download(String path, long maxBytes, Path target) {
    try (OutputStream out = Files.newOutputStream(target)) {
      copy(path, open(path, STALL_MILLIS), out, maxBytes);
    } catch (IOException e) {
      throw cannotFetch(path, e);
    }
  }

  String url(String path) {
    return root + "/" + path;
  }

  @Override
  public String toString() {
    return root;
  }

  private HttpURLConnection open(String path, int readMillis) throws IOException {
    HttpURLConnection request = (HttpURLConnection) URI.create(url(path)).toURL().openConnection();
    request.setConnectTimeout(POINTER_MILLIS);
    request.setReadTimeout(readMillis);
    request.setRequestProperty("Accept", "*/*");
    request.setRequestProperty("Accept-Encoding", "identity");
    request.setRequestProperty("User-Agent", "Prefixmill");
    return request;
  }

  private void copy(String path, HttpURLConnection request, OutputStream out, long maxBytes)
      throws IOException {
    int status = request.getResponseCode();
    if (status != HTTP_OK) {
      release(request);
      String remedy =
          status == HTTP_FORBIDDEN
              ? "let this server read it (a bucket also says 403 for a missing file, unless listing is allowed)"
              : "check that the host serves the whole store at this address";
      throw new Failure(url(path) + " answers " + status + "; " + remedy);
    }
    long start = System.nanoTime();
    long total = 0;
    byte[] buffer = new byte[(int) Math.min(maxBytes + 1, 1 << 16)];
    try (InputStream in = request.getInputStream()) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        total += read;
        if (total > maxBytes) {
          throw new Failure(
              url(path) + " is longer than " + maxBytes + " bytes; upload the store's own file");
        }
        long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
        if (millis > STALL_MILLIS + total / SLOWEST_BYTES_PER_MILLI) {
          throw new IOException("it arrives at under 10 KB a second");
        }
        if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException("the server is stopping");
        }
        out.write(buffer, 0, read);
      }
    }
    if (total < request.getContentLengthLong()) {
      throw new IOException("the connection closed early");
    }
  }

  /** Closes an unwanted body, so that the connection can be used again. */
  private static void release(HttpURLConnection request) throws IOException {
    InputStream body =
        request.getResponseCode() < 400 ? request.getInputStream() : request.getErrorStream();
    if (body != null) {
      body.close();
    }
  }

  private Failure cannotFetch(String path, IOException e) {
    if (e.getCause() instanceof CertificateException) {
      return new Failure(
          "the certificate of "
              + root
              + " is not trusted, out of date, or for another name; mend it, or add its authority to Java's trust store",
          e);
    }
    String cause =
        e instanceof UnknownHostException
            ? "unknown host"
            : String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
    boolean network =
        e instanceof SocketException
            || e instanceof SocketTimeoutException
            || e instanceof UnknownHostException;
    String remedy =
        network ? "check the host and the network" : "check the host and the cache's disk";
    return new Failure("cannot fetch " + url(path) + " (" + cause + "); " + remedy, e);
  }

  private static Failure notAStore() {
    return Failure.usage(
        "--store is not a plain web address; give one such as https://example.com/store, without a password, ? or #");
  }
}
