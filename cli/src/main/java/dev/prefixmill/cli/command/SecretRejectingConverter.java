package dev.prefixmill.cli.command;

import dev.prefixmill.error.Failure;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;

/**
 * Refuses an address with a secret in it. Addresses are shown in messages, in Spark's log and in
 * process lists, and those of logs and counts are also saved in the store.
 */
final class SecretRejectingConverter implements ITypeConverter<String> {
  /**
   * Matches user:password@host. A password may contain slashes, so host:8020/a@b is told apart from
   * a login only by its numeric port.
   */
  private static final Pattern PASSWORD =
      Pattern.compile("^[\\w+.-]+://[^/:@\\[]*:(?!\\d+[/,])[^@]*@");

  /** Matches a secret in a query string. The Kafka reader checks a topic's settings itself. */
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
