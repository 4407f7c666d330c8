package dev.prefixmill.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.json.Json;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An HTTP client that sends exactly the bytes it is given, and never retries. */
public final class RawHttpClient implements AutoCloseable {
  /** A reply. Header names match in any case. */
  public record Response(int status, Map<String, String> headers, String body) {
    public String header(String name) {
      return headers.get(name);
    }

    public Map<?, ?> json() {
      return (Map<?, ?>) Json.parse(body);
    }

    public List<String> texts() {
      return ((List<?>) json().get("suggestions"))
          .stream().map(each -> (String) ((Map<?, ?>) each).get("text")).toList();
    }
  }

  private final Socket socket;
  private final InputStream in;
  private final String host;
  private final Charset bodies;

  public RawHttpClient(URI server) throws IOException {
    this(server, UTF_8);
  }

  /** With ISO 8859-1, each character of a body is one of its bytes. */
  public RawHttpClient(URI server, Charset bodies) throws IOException {
    this.bodies = bodies;
    socket = new Socket(server.getHost(), server.getPort());
    socket.setSoTimeout(30_000);
    in = new BufferedInputStream(socket.getInputStream());
    host = server.getAuthority();
  }

  /** One request on a connection of its own. */
  public static Response get(URI server, String target, String... headers) {
    try (RawHttpClient client = new RawHttpClient(server)) {
      return client.ask("GET", target, headers);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Response ask(String method, String target, String... headers) throws IOException {
    StringBuilder request = new StringBuilder(method + " " + target + " HTTP/1.1\r\n");
    if (headers.length == 0 || !headers[0].startsWith("Host:")) {
      request.append("Host: ").append(host).append("\r\n");
    }
    for (String header : headers) {
      request.append(header).append("\r\n");
    }
    send(request + "\r\n");
    return read(!method.equals("HEAD"));
  }

  public void send(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  public Response read(boolean withBody) throws IOException {
    int status = Integer.parseInt(line().substring(9, 12));
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String line = line(); !line.isEmpty(); line = line()) {
      int colon = line.indexOf(':');
      headers.put(line.substring(0, colon), line.substring(colon + 1).strip());
    }
    int length = withBody ? Integer.parseInt(headers.getOrDefault("Content-Length", "0")) : 0;
    return new Response(status, headers, new String(in.readNBytes(length), bodies));
  }

  /** Waits for the next byte, and says whether the connection ended instead. */
  public boolean isClosedByServer() throws IOException {
    try {
      return in.read() < 0;
    } catch (SocketException reset) {
      return true;
    }
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0) {
        throw new EOFException("closed after: " + line);
      }
      line.append((char) c);
    }
    return line.toString().strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
