/** Picks the searches out of the access logs of web servers, CDNs and load balancers. */
@NullMarked
package dev.prefixmill.job.ingest.format.access;

import org.jspecify.annotations.NullMarked;
