/** Learns the spelling of a log, and cleans its queries of misspellings, twins and debris. */
@NullMarked
package dev.prefixmill.job.clean;

import org.jspecify.annotations.NullMarked;
