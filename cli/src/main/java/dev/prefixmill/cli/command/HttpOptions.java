package dev.prefixmill.cli.command;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.http.CachePolicy;
import dev.prefixmill.server.http.OpenSearchDescription;
import dev.prefixmill.server.http.ReplyCache;
import dev.prefixmill.server.net.ConnectionLimits;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that answer over HTTP. */
final class HttpOptions {
  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on; 0.0.0.0 for all. Default: ${DEFAULT-VALUE}.")
  String host = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port; 0 for any free one. Default: ${DEFAULT-VALUE}.")
  int port = 8080;

  @Option(
      names = "--admin-port",
      paramLabel = "PORT",
      description = "Move /v1/status and /metrics to this port.")
  @Nullable Integer adminPort;

  @Option(
      names = "--max-age",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "SHORT,LONG",
      description =
          "How long caches keep answers for prefixes of up to 3 characters, and for longer ones. Default: 60s,180s.")
  List<Duration> maxAge = List.of(CachePolicy.SHORT_MAX_AGE, CachePolicy.LONG_MAX_AGE);

  @Option(
      names = "--stale-while-revalidate",
      paramLabel = "DURATION",
      description = "How long caches may serve an expired answer as they renew it. Default: 30s.")
  Duration staleWhileRevalidate = CachePolicy.STALE_WHILE_REVALIDATE;

  @Option(
      names = "--stale-if-error",
      paramLabel = "DURATION",
      description = "How long they may serve one while the server fails. Default: 1d.")
  Duration staleIfError = CachePolicy.STALE_IF_ERROR;

  @Option(
      names = "--idle-timeout",
      paramLabel = "DURATION",
      description =
          "When to close a quiet connection. Keep it above your load balancer's. Default: 620s.")
  Duration idleTimeout = ConnectionLimits.DEFAULT_IDLE;

  @Option(
      names = "--public-url",
      paramLabel = "URL",
      description = "This server's public address, for OpenSearch.")
  @Nullable String publicUrl;

  @Option(
      names = "--search-url",
      paramLabel = "URL",
      description = "Your results page, with {searchTerms} in it, for OpenSearch.")
  @Nullable String searchUrl;

  ServeOptions toServeOptions() {
    if (maxAge.isEmpty() || maxAge.size() > 2) {
      throw Failure.usage("--max-age takes one or two durations; give it as in 60s,180s");
    }
    CachePolicy caching =
        CachePolicy.of(
            maxAge.get(0), maxAge.get(maxAge.size() - 1), staleWhileRevalidate, staleIfError);
    return new ServeOptions(
        host,
        port,
        adminPort,
        caching,
        OpenSearchDescription.of(publicUrl, searchUrl),
        idleTimeout,
        ReplyCache.DEFAULT_SIZE);
  }

  /**
   * Prints the server's address. The signal handler is installed first, so that a script which
   * reads the address may stop the server at once.
   */
  void announce(Server server, PrintWriter out, Consumer<String> log) {
    server.closeOnSignal();
    out.println("Serving on " + server.url());
    if (adminPort != null) {
      out.println("Status and metrics on " + server.adminUrl());
    }
    out.flush();
    server.whatIsNotReady().forEach(log);
  }
}
