package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.value.Network;
import dev.prefixmill.job.ingest.value.NumberParser;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says who made a row's search. A user column may hold an id, an address, or the addresses that a
 * request came through, with the peer last. It is not thread-safe.
 */
final class UserResolver {
  private static final int MAX_USER_LENGTH = 1000;

  private static final List<Network> PRIVATE =
      Stream.of(
              "10.0.0.0/8",
              "172.16.0.0/12",
              "192.168.0.0/16",
              "100.64.0.0/10",
              "127.0.0.0/8",
              "169.254.0.0/16",
              "0.0.0.0/8",
              "::/127",
              "fc00::/7",
              "fe80::/10")
          .map(Network::parse)
          .toList();

  private final int[] columns;

  /** The column of an X-Forwarded-For header, to be read with that of the peer; or -1. */
  private final int forwarded;

  private final List<Network> proxies;
  private final boolean byNetwork;
  private final AddressTally tally = new AddressTally();

  UserResolver(ColumnMapping mapping, ReadContext run) {
    List<Integer> users = mapping.indexesOf(Role.USER);
    forwarded =
        users.stream()
            .limit(Math.max(0, users.size() - 1))
            .filter(column -> ColumnNames.isForwardedFor(mapping.headings().get(column)))
            .findFirst()
            .orElse(-1);
    Stream<Network> trusted = run.options().trustedProxies().stream().map(Network::parse);
    columns = users.stream().mapToInt(Integer::intValue).filter(c -> c != forwarded).toArray();
    proxies = Stream.concat(PRIVATE.stream(), trusted).toList();
    byNetwork = run.byNetwork();
  }

  boolean hasColumn() {
    return columns.length > 0;
  }

  AddressTally tally() {
    return tally;
  }

  /** The user as {@link QueryEvent#user} has it: from the best column that has a value. */
  @Nullable String user(RawRow row) {
    String user = hasColumn() ? QueryEvent.UNNAMED : null;
    for (int column : columns) {
      String cell = row.cell(column);
      if (NumberParser.isAbsent(cell)) {
        continue;
      }
      boolean withHeader = forwarded >= 0 && column == columns[columns.length - 1];
      Network client = client(withHeader ? row.cell(forwarded) + "," + cell : cell);
      if (byNetwork && client != null && !isProxy(client)) {
        return client.site().toString();
      }
      if (QueryEvent.UNNAMED.equals(user)) {
        user =
            client != null
                ? client.visitor().toString()
                : cell.substring(0, Math.min(cell.length(), MAX_USER_LENGTH));
      }
      if (!byNetwork) {
        break;
      }
    }
    return user;
  }

  /**
   * Each proxy appends the address that it saw, and what stands before the first of those is
   * whatever the client wrote. So the client is the last address that is not a proxy's.
   *
   * @return null if the text does not end in an address
   */
  private @Nullable Network client(String hops) {
    if (hops.indexOf('.') < 0 && hops.indexOf(':') < 0) {
      return null;
    }
    Network client = null;
    boolean relayed = false;
    for (int end = hops.length(), comma; end > 0 && !relayed; end = comma) {
      comma = hops.lastIndexOf(',', end - 1);
      Network hop = Network.address(withoutPadding(hops.substring(comma + 1, end)));
      if (hop == null) {
        break;
      }
      relayed = client != null && !isProxy(client);
      client = relayed ? client : hop;
    }
    if (client != null) {
      tally.add(client.visitor(), relayed);
    }
    return client;
  }

  private boolean isProxy(Network address) {
    for (Network proxy : proxies) {
      if (proxy.contains(address)) {
        return true;
      }
    }
    return false;
  }

  /** IIS and CloudFront log the space after a comma in their own ways. */
  private static String withoutPadding(String hop) {
    return hop.replace("%20", "").replace("\\x20", "").replace('+', ' ').strip();
  }
}
