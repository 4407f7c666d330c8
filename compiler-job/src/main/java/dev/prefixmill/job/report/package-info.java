/** The page that shows a search box's owner what people search for and what became of it. */
@NullMarked
package dev.prefixmill.job.report;

import org.jspecify.annotations.NullMarked;
