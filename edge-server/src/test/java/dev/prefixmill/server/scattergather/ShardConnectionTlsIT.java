package dev.prefixmill.server.scattergather;

import static dev.prefixmill.server.scattergather.ShardConnectionTest.HELLO;
import static dev.prefixmill.server.scattergather.ShardConnectionTest.LOOPBACK;
import static dev.prefixmill.server.scattergather.ShardConnectionTest.OK;
import static dev.prefixmill.server.scattergather.ShardConnectionTest.answer;
import static dev.prefixmill.server.scattergather.ShardConnectionTest.distantDeadline;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** HTTPS to a shard server, with a certificate that keytool makes. */
class ShardConnectionTlsIT {
  @Test
  void httpsNeedsATrustedCertificateForTheRightName(@TempDir Path folder) throws Exception {
    SSLContext tls = trustingItself(folder.resolve("keys.p12"));
    try (ServerSocket server = tls.getServerSocketFactory().createServerSocket(0, 1, LOOPBACK)) {
      URI named = URI.create("https://127.0.0.1:" + server.getLocalPort());
      var unused = answer(server, OK + HELLO);
      try (ShardConnection connection =
          ShardConnection.open(named, tls::getSocketFactory, distantDeadline())) {
        connection.send("/");
        assertThat(connection.receive(distantDeadline()).body)
            .asString(ISO_8859_1)
            .isEqualTo("hello");
      }

      unused = answer(server, OK + HELLO);
      URI misnamed = URI.create("https://localhost:" + server.getLocalPort());
      assertThatThrownBy(
              () -> ShardConnection.open(misnamed, tls::getSocketFactory, distantDeadline()))
          .hasCauseInstanceOf(CertificateException.class);

      unused = answer(server, OK + HELLO);
      assertThatThrownBy(
              () ->
                  ShardConnection.open(
                      named, HttpsURLConnection::getDefaultSSLSocketFactory, distantDeadline()))
          .hasCauseInstanceOf(CertificateException.class);
    }
  }

  private static SSLContext trustingItself(Path file) throws Exception {
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    ProcessBuilder command = new ProcessBuilder(keytool, "-keystore", file.toString());
    String options =
        "-genkeypair -keyalg EC -dname CN=part -ext san=ip:127.0.0.1 -storepass secret";
    command.command().addAll(List.of(options.split(" ", -1)));
    assertThat(command.start().waitFor()).isZero();
    char[] password = "secret".toCharArray();
    KeyStore store = KeyStore.getInstance(file.toFile(), password);
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return tls;
  }
}
