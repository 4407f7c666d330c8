/** Recognises personal data and secrets in a text, and keys the hashes of users. */
@NullMarked
package dev.prefixmill.job.privacy;

import org.jspecify.annotations.NullMarked;
