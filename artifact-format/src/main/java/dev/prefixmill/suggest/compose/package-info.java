/** The source that puts suggestions together from phrases, pairs of words and titles. */
@NullMarked
package dev.prefixmill.suggest.compose;

import org.jspecify.annotations.NullMarked;
