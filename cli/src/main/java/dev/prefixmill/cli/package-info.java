/** The entry point of the prefixmill command, which runs a subcommand and reports its failure. */
@NullMarked
package dev.prefixmill.cli;

import org.jspecify.annotations.NullMarked;
