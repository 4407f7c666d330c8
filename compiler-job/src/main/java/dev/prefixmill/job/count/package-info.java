/**
 * Adds the new votes to the earlier counts and scores them, in one pass over each range of keys.
 */
@NullMarked
package dev.prefixmill.job.count;

import org.jspecify.annotations.NullMarked;
