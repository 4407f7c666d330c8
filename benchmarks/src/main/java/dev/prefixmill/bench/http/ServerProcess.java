package dev.prefixmill.bench.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.SiteStore;
import dev.prefixmill.server.scattergather.ShardCluster;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A server in a process of its own, held to the first core and a 128 MB heap. */
public final class ServerProcess implements AutoCloseable {
  private final Process process;
  private final Path log;

  public final String url;

  /** Prefixmill, serving a store. */
  public static ServerProcess prefixmill(Path store, Path log) throws IOException {
    return start(List.of("store", store.toString()), log);
  }

  /** The same with the default reply cache, which every other server here has off. */
  static ServerProcess caching(Path store, Path log) throws IOException {
    return start(List.of("caching", store.toString()), log);
  }

  /** Serves the stores in a folder that are named by the numbers below a count. */
  static ServerProcess sites(Path folder, int count, Path log) throws IOException {
    return start(List.of("sites", folder.toString(), Integer.toString(count)), log);
  }

  /** A part that holds some of a store's shards. */
  static ServerProcess part(Path store, String shards, Path log) throws IOException {
    return start(List.of("store", store.toString(), shards), log);
  }

  static ServerProcess router(List<ServerProcess> parts, Path log) throws IOException {
    return start(
        Stream.concat(Stream.of("router"), parts.stream().map(part -> part.url)).toList(), log);
  }

  /** A server that was started by other means. */
  static ServerProcess of(Process process, Path log, String url) {
    return new ServerProcess(process, log, url);
  }

  private ServerProcess(Process process, Path log, String url) {
    this.process = process;
    this.log = log;
    this.url = url;
  }

  private static ServerProcess start(List<String> arguments, Path log) throws IOException {
    List<String> command = new ArrayList<>(List.of("taskset", "-c", "0"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-cp", System.getProperty("java.class.path")));
    command.add(ServerProcess.class.getName());
    command.addAll(arguments);
    Process process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    try (BufferedReader out = process.inputReader(UTF_8)) {
      String line = out.readLine();
      if (line == null) {
        throw new IOException("the server did not start; see " + log);
      }
      return new ServerProcess(process, log, line);
    }
  }

  void holdTo(String cores) throws IOException {
    Process taskset =
        new ProcessBuilder("taskset", "-a", "-p", "-c", cores, Long.toString(process.pid()))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    if (taskset.onExit().join().exitValue() != 0) {
      throw new IOException("taskset failed");
    }
  }

  Duration processorTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  /** The memory that the process has in use, with the files that it maps. */
  long residentBytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
        .filter(line -> line.startsWith("VmRSS"))
        .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  long basesLoaded() throws IOException {
    return Files.readAllLines(log).stream().filter(line -> line.startsWith("loaded base")).count();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  /** Prints its address, and runs until its standard input ends with the parent. */
  public static void main(String[] arguments) throws IOException {
    if (arguments[0].equals("store") || arguments[0].equals("caching")) {
      Store store = Store.local(Path.of(arguments[1]));
      store = arguments.length > 2 ? store.holding(ShardRange.parse(arguments[2])) : store;
      ServeOptions options = ServeOptions.on("127.0.0.1", 0);
      Server server =
          Server.start(
              arguments[0].equals("store") ? options.withReplyCache(0) : options,
              store,
              System.err::println);
      System.out.println(server.url());
    } else if (arguments[0].equals("sites")) {
      List<SiteStore> sites =
          IntStream.range(0, Integer.parseInt(arguments[2]))
              .mapToObj(Integer::toString)
              .map(name -> new SiteStore(name, Store.local(Path.of(arguments[1], name)), null))
              .toList();
      System.out.println(
          Server.start(
                  ServeOptions.on("127.0.0.1", 0).withReplyCache(0), sites, System.err::println)
              .url());
    } else {
      ShardCluster parts =
          ShardCluster.of(
              List.of(arguments).subList(1, arguments.length),
              ShardCluster.TIMEOUT,
              System.err::println);
      System.out.println(
          Server.start(ServeOptions.on("127.0.0.1", 0), parts, System.err::println).url());
    }
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }
}
