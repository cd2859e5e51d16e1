package dev.isobar.simulator;

import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** One service's side of the wire. It is called with the {@link Listings} locked. */
interface StandIn {
    /** Throws {@link IllegalArgumentException} to refuse a request with status 400. */
    HttpResponse answer(HttpRequest request, String body);
}
