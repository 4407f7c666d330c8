/** What the commands print: suggestions, store summaries and error messages. */
@NullMarked
package dev.prefixmill.cli.output;

import org.jspecify.annotations.NullMarked;
