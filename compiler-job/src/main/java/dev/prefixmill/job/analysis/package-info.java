/**
 * The analysis chain, which gives each query its alternative terms. Its dictionaries stay in the
 * job.
 */
@NullMarked
package dev.prefixmill.job.analysis;

import org.jspecify.annotations.NullMarked;
