/** The light part of the analysis chain, which both a query and the typed text go through. */
@NullMarked
package dev.prefixmill.text.analysis;

import org.jspecify.annotations.NullMarked;
