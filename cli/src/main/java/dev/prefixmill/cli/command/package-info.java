/** One class for each subcommand, and the options that several of them share. */
@NullMarked
package dev.prefixmill.cli.command;

import org.jspecify.annotations.NullMarked;
