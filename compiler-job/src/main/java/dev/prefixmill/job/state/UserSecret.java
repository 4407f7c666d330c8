package dev.prefixmill.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.HadoopFolder;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.HexFormat;

/**
 * The secret that keys the user hashes of one series of nights. The environment may give it.
 * Otherwise a full compile makes one up and keeps it beside its counts.
 */
public final class UserSecret {
  private static final String VARIABLE = "PREFIXMILL_SECRET";
  private static final String FILE = "_secret";
  private static final int LEAST_LENGTH = 16;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final String secret;
  private final boolean stored;

  private UserSecret(String secret, boolean stored) {
    this.secret = secret;
    this.stored = stored;
  }

  public static UserSecret create() {
    String given = System.getenv(VARIABLE);
    if (given == null || given.isEmpty()) {
      byte[] random = new byte[32];
      RANDOM.nextBytes(random);
      return new UserSecret(HexFormat.of().formatHex(random), true);
    }
    if (given.length() < LEAST_LENGTH) {
      throw Failure.usage(
          VARIABLE + " must have at least 16 characters; make it longer, or unset it");
    }
    return new UserSecret(given, false);
  }

  /** The secret to carry on with. Counts of format 1 have none, and get a new one. */
  public static UserSecret of(IngestCheckpoint earlier) {
    if (earlier.secretFingerprint() == null) {
      return create();
    }
    HadoopFolder folder = earlier.tables().folder();
    try {
      UserSecret found =
          folder.has(FILE) ? new UserSecret(new String(folder.read(FILE), UTF_8), true) : create();
      if (found.hasher().fingerprint().equals(earlier.secretFingerprint())) {
        return found;
      }
    } catch (IOException e) {
      throw folder.cannotRead(FILE, e);
    }
    throw new Failure(
        "the secret of the counts in %s is missing or has changed; restore their %s file, set %s as it was, or %s"
            .formatted(folder, FILE, VARIABLE, CountTables.REMEDY));
  }

  public UserHasher hasher() {
    return UserHasher.keyedWith(secret);
  }

  /** A secret from the environment is never written down. */
  public void saveIn(HadoopFolder counts) {
    if (stored) {
      counts.writeOwnerOnly(FILE, secret.getBytes(UTF_8));
    }
  }
}
