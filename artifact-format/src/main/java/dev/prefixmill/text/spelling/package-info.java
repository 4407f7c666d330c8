/** What the job and the lookup share about spelling: slips, corrections and capitals. */
@NullMarked
package dev.prefixmill.text.spelling;

import org.jspecify.annotations.NullMarked;
