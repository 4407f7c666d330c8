package dev.prefixmill.server.http;

/** An answer with what its headers follow from, ready to be sent any number of times. */
record Reply(LookupResponse response, String tag, String typed) {}
