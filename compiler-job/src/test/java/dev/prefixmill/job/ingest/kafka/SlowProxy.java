package dev.prefixmill.job.ingest.kafka;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.function.Executable;

/** Stands before a broker, and holds back each fetch, as tiered storage or a quota does. */
final class SlowProxy implements AutoCloseable {
  private static final int FETCH = 1;

  private final ServerSocket front = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  /** How long each fetch is held. */
  volatile long delayMillis;

  SlowProxy() throws IOException {}

  int port() {
    return front.getLocalPort();
  }

  void forwardTo(int port) {
    start(
        () -> {
          while (true) {
            Socket client = front.accept();
            Socket broker = new Socket(InetAddress.getLoopbackAddress(), port);
            sockets.addAll(List.of(client, broker));
            start(
                () -> {
                  try (client) {
                    broker.getInputStream().transferTo(client.getOutputStream());
                  }
                });
            start(
                () -> {
                  try (broker) {
                    forwardRequests(
                        new DataInputStream(client.getInputStream()), broker.getOutputStream());
                  }
                });
          }
        });
  }

  private void forwardRequests(DataInputStream in, OutputStream out) throws Exception {
    while (true) {
      int length = in.readInt();
      ByteBuffer request =
          ByteBuffer.allocate(4 + length).putInt(length).put(in.readNBytes(length));
      if (request.getShort(4) == FETCH) {
        Thread.sleep(delayMillis);
      }
      out.write(request.array());
    }
  }

  private static void start(Executable work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.execute();
              } catch (Throwable closed) {
                // Either side has hung up.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    front.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
