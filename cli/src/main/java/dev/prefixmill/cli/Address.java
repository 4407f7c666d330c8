package dev.prefixmill.cli;

import dev.prefixmill.error.Failure;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;

/**
 * Refuses an address with a secret in it. Addresses are shown in messages, in Spark's log and in
 * process lists, and those of logs and counts are stored.
 */
final class Address implements ITypeConverter<String> {
  /** A password may hold slashes, so only a port tells host:8020/a@b from a login. */
  private static final Pattern PASSWORD =
      Pattern.compile("^[\\w+.-]+://[^/:@\\[]*:(?!\\d+[/,])[^@]*@");

  /** A topic's settings are judged by its reader, which knows where their secrets belong. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?i)^(?!kafka:)[\\w+.-]+://.*[?&;][\\w.-]*(sig|signature|token|secret|password|key)=");

  @Override
  public String convert(String address) {
    if (PASSWORD.matcher(address).find() || TOKEN.matcher(address).find()) {
      throw Failure.usage(
          "an address has a password or token in it, which would be printed and stored; give that in Hadoop's settings, or for Kafka in a ?config=FILE");
    }
    return address;
  }
}
