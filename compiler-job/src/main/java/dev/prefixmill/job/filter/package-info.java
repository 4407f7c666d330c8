/** Decides what may be shown: the user floor, personal data and blocklists. */
@NullMarked
package dev.prefixmill.job.filter;

import org.jspecify.annotations.NullMarked;
