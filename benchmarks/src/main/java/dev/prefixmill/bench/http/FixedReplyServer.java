package dev.prefixmill.bench.http;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/** Starts nginx with one worker on the first core, to send one reply from memory. */
final class FixedReplyServer {
  /** About what the status line and nginx's headers take. */
  private static final int HEADER_BYTES = 150;

  private FixedReplyServer() {}

  /** Takes the size of a reply with its headers. */
  static ServerProcess start(long replyBytes, Path folder) throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path config =
        Files.writeString(
            folder.resolve("nginx.conf").toAbsolutePath(),
            """
            daemon off;
            master_process off;
            pid nginx.pid;
            events {}
            http {
              access_log off;
              keepalive_requests 1000000000;
              default_type application/json;
              client_body_temp_path nginx;
              proxy_temp_path nginx;
              fastcgi_temp_path nginx;
              uwsgi_temp_path nginx;
              scgi_temp_path nginx;
              server {
                listen 127.0.0.1:%d;
                return 200 "%s";
              }
            }
            """
                .formatted(port, "x".repeat((int) replyBytes - HEADER_BYTES)));
    Path log = folder.resolve("nginx.log");
    Process nginx =
        new ProcessBuilder(
                "taskset",
                "-c",
                "0",
                "nginx",
                "-e",
                "stderr",
                "-p",
                folder.toAbsolutePath().toString(),
                "-c",
                config.toString())
            .redirectError(log.toFile())
            .start();
    return ServerProcess.of(nginx, log, "http://127.0.0.1:" + port);
  }
}
