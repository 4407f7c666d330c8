/** The spelling corrector: what else typed text may stand for, and how likely each slip is. */
@NullMarked
package dev.prefixmill.suggest.spelling;

import org.jspecify.annotations.NullMarked;
