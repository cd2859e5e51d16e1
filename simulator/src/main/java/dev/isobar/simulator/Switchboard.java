package dev.isobar.simulator;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.apache.pekko.http.javadsl.coding.Coder;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** Hands each request to its service's stand-in, counts it, and fails it when told to. Call with the {@link Listings} locked. */
final class Switchboard {
    private static final class Line {
        private long requests;
        private @Nullable HttpRequest last;
        private int failuresLeft;
        private HttpResponse failure = HttpResponse.create();
    }

    private final Map<Service, StandIn> standIns;
    private final Map<Service, Line> lines = new EnumMap<>(Service.class);

    Switchboard(Map<Service, StandIn> standIns) {
        this.standIns = standIns;
    }

    HttpResponse answer(HttpRequest request, String body) {
        HttpResponse response = Service.at(request.getUri().path())
                .map(service -> answer(service, request, body))
                .orElseGet(() -> Wire.reply(404, Wire.error("the simulator has no such path")));
        boolean gzip = Wire.header(request, "Accept-Encoding").contains("gzip");
        return gzip && response.status().intValue() == 200 ? Coder.Gzip.encodeMessage(response) : response;
    }

    void fail(Service service, int count, HttpResponse failure) {
        line(service).failuresLeft = count;
        line(service).failure = failure;
    }

    long requests(Service service) {
        return line(service).requests;
    }

    Optional<HttpRequest> lastRequest(Service service) {
        return Optional.ofNullable(line(service).last);
    }

    private HttpResponse answer(Service service, HttpRequest request, String body) {
        Line line = line(service);
        line.requests++;
        line.last = request;
        if (line.failuresLeft > 0) {
            line.failuresLeft--;
            return line.failure;
        }
        try {
            return requireNonNull(standIns.get(service)).answer(request, body);
        } catch (IllegalArgumentException | DateTimeException e) {
            return Wire.reply(400, Wire.error(String.valueOf(e.getMessage())));
        }
    }

    private Line line(Service service) {
        return lines.computeIfAbsent(service, _ -> new Line());
    }
}
