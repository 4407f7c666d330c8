package dev.prefixmill.job.privacy;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Keys the hashes of users with a secret, so that whoever has the counts alone cannot confirm a
 * guess at who searched. It encrypts the plain hash as one AES block, which is as hard to forge as
 * an HMAC and far cheaper. Each task gets a copy, as it is not thread-safe.
 */
public final class UserHasher implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BLOCK_BYTES = 16;

  private final byte[] key;
  private final byte[] plain = new byte[BLOCK_BYTES];
  private final byte[] encrypted = new byte[BLOCK_BYTES];
  private transient @Nullable Cipher cipher;

  private UserHasher(byte[] key) {
    this.key = key;
  }

  public static UserHasher keyedWith(String secret) {
    return new UserHasher(Arrays.copyOf(DigestUtils.sha256(secret), BLOCK_BYTES));
  }

  /** For a job that stores no hash. */
  public static UserHasher unkeyed() {
    return keyedWith("");
  }

  /** The keyed form of a plain hash. Its top bit is set, which marks it as a named user's. */
  public long keyed(long hash) {
    try {
      if (cipher == null) {
        cipher = Cipher.getInstance("AES/ECB/NoPadding");
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"));
      }
      ByteBuffer.wrap(plain).putLong(hash);
      cipher.update(plain, 0, BLOCK_BYTES, encrypted);
      return ByteBuffer.wrap(encrypted).getLong() | Long.MIN_VALUE;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JVM has AES", e);
    }
  }

  /**
   * Hides a user's tag under a pad that only the secret gives, and that differs for each query. The
   * same call on the result gives the tag back.
   *
   * @param person the keyed hash of the query and the user, of which the high half is used
   */
  public int mask(int tag, long person) {
    return tag ^ (int) keyed(person >>> Integer.SIZE);
  }

  /** Gives each user of the column {@code visitors} the same value under every query. */
  public long[] unmasked(long[] visitors) {
    long[] tags = new long[visitors.length];
    Arrays.setAll(tags, i -> visitors[i] < 0 ? mask((int) visitors[i], visitors[i]) : visitors[i]);
    return tags;
  }

  /** Tells secrets apart without revealing them. */
  public String fingerprint() {
    return Long.toHexString(keyed(0));
  }
}
