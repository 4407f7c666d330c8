package dev.prefixmill.job.ingest.detect.sniff;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.source.LogFile;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * Recognises the files that a vendor writes among its logs to see whether it may write there. Their
 * content decides, because a real log may have the same name.
 */
final class DeliveryProbes {
  private static final int MAX_BYTES = 4096;

  /** The test file of an AWS load balancer, and that of Cloudflare's Logpush. */
  private static final Pattern TEST =
      Pattern.compile(
          "Enable \\w+ for ELB: .*"
              + "|\\{\\s*\"content\":\\s*\"tests?\"(,\\s*\"filename\":\\s*\"[^\"]*\")?\\s*}");

  /** Files that hold one token, which could as well be a query. */
  private static final Pattern TOKEN_FILE =
      Pattern.compile(".*/(ownership-challenge[^/]*|aws-programmatic-access-test-object)");

  private DeliveryProbes() {}

  /** Takes the start of the file's decompressed content. */
  static boolean isProbe(LogFile file, byte[] head) {
    if (head.length > MAX_BYTES) {
      return false;
    }
    String text = new String(head, UTF_8).strip();
    return TEST.matcher(text).matches()
        || (TOKEN_FILE.matcher(file.uri()).matches() && !StringUtils.containsWhitespace(text));
  }
}
