/** Finds what visitors typed in the logs of Solr, Elasticsearch and OpenSearch. */
@NullMarked
package dev.prefixmill.job.ingest.format.engine;

import org.jspecify.annotations.NullMarked;
