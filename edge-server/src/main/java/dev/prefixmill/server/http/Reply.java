package dev.prefixmill.server.http;

/** An answer with the headers that follow from it, ready to be sent any number of times. */
record Reply(LookupResponse response, String tag, String cacheControl) {}
