package dev.prefixmill.job.ingest;

import dev.prefixmill.text.Utf8;
import org.apache.commons.codec.digest.MurmurHash3;

/** The hash of texts in the counts. Stored counts depend on it, so it must never change. */
public final class Utf8Hash {
  private Utf8Hash() {}

  /** The first 64 bits of MurmurHash3 x64 128 of the text's UTF-8, with seed 0. */
  public static long of(String text) {
    return MurmurHash3.hash128x64(Utf8.bytes(text))[0];
  }
}
