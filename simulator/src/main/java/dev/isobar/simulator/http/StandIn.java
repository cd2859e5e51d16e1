package dev.isobar.simulator.http;

import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Answers requests as one outside service would. The simulator calls one stand-in at a time. */
public interface StandIn {
    /** Throws {@link IllegalArgumentException} to refuse a request with status 400. */
    HttpResponse answer(HttpRequest request, String body);
}
