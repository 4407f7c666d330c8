package dev.prefixmill.sample;

/** One row of the log. {@code second} counts from the start of the log. */
record SampleRow(int second, int user, String query, int results, int clicks, String country) {}
