package dev.prefixmill.job.ingest.value;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.SurfaceForm;
import io.netty.util.NetUtil;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A range of IP addresses. An IPv4 address is held as the IPv6 address that it maps to. */
public record Network(long high, long low, int bits) {
  private static final long IPV4_MAPPED = 0xFFFFL << 32;
  private static final int IPV4_OFFSET = 96;
  private static final int ALL_BITS = 128;

  /** Parses a range such as 192.0.2.0/24, or one address. */
  public static Network parse(String cidr) {
    String[] parts = cidr.strip().split("/", 2);
    Network address = address(parts[0]);
    if (address != null && (parts.length == 1 || parts[1].matches("[0-9]{1,3}"))) {
      int offset = parts[0].contains(":") ? 0 : IPV4_OFFSET;
      int bits = parts.length == 1 ? ALL_BITS : offset + Integer.parseInt(parts[1]);
      if (bits <= ALL_BITS) {
        return address.widenedTo(bits);
      }
    }
    throw Failure.usage(
        "--trusted-proxy takes an address or a range, such as 192.0.2.0/24, not '"
            + SurfaceForm.clean(cidr)
            + "'");
  }

  /**
   * Parses one address, with or without a port. It is null for any other text, and never looks up a
   * name.
   */
  public static @Nullable Network address(String text) {
    int colon = text.lastIndexOf(':');
    boolean hasPort = colon > 0 && (text.charAt(colon - 1) == ']' || text.indexOf(':') == colon);
    byte[] bytes =
        NetUtil.createByteArrayFromIpAddressString(hasPort ? text.substring(0, colon) : text);
    if (bytes == null) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return bytes.length == Integer.BYTES
        ? new Network(0, IPV4_MAPPED | Integer.toUnsignedLong(in.getInt()), ALL_BITS)
        : new Network(in.getLong(), in.getLong(), ALL_BITS);
  }

  public boolean contains(Network address) {
    return (address.high & mask(bits)) == high && (address.low & mask(bits - Long.SIZE)) == low;
  }

  /** What one visitor can have: an IPv4 address, or an IPv6 /64. */
  public Network visitor() {
    return isIpv4() ? this : widenedTo(64);
  }

  /** What one organisation can have: an IPv4 /24, or an IPv6 /48. */
  public Network site() {
    return widenedTo(isIpv4() ? IPV4_OFFSET + 24 : 48);
  }

  private boolean isIpv4() {
    return high == 0 && (low & mask(32)) == IPV4_MAPPED;
  }

  private Network widenedTo(int prefix) {
    return new Network(high & mask(prefix), low & mask(prefix - Long.SIZE), prefix);
  }

  private static long mask(int ones) {
    return ones <= 0 ? 0 : -1L << Math.max(0, Long.SIZE - ones);
  }

  @Override
  public String toString() {
    byte[] bytes = ByteBuffer.allocate(16).putLong(high).putLong(low).array();
    String address = NetUtil.bytesToIpAddress(bytes, isIpv4() ? 12 : 0, isIpv4() ? 4 : 16);
    return bits == ALL_BITS ? address : address + "/" + (isIpv4() ? bits - IPV4_OFFSET : bits);
  }
}
