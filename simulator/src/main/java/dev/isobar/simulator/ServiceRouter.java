package dev.isobar.simulator;

import static java.util.Objects.requireNonNull;

import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import java.time.DateTimeException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.apache.pekko.http.javadsl.coding.Coder;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** Hands each request to its service's stand-in, counts it, and fails it when told to. Call with the listings locked. */
final class ServiceRouter {
    private static final class ServiceState {
        private long requests;
        private @Nullable HttpRequest last;
        private int failuresLeft;
        private HttpResponse failure = HttpResponse.create();
    }

    private final Map<Service, StandIn> standIns;
    private final Map<Service, ServiceState> states = new EnumMap<>(Service.class);

    ServiceRouter(Map<Service, StandIn> standIns) {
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
        state(service).failuresLeft = count;
        state(service).failure = failure;
    }

    long requests(Service service) {
        return state(service).requests;
    }

    Optional<HttpRequest> lastRequest(Service service) {
        return Optional.ofNullable(state(service).last);
    }

    private HttpResponse answer(Service service, HttpRequest request, String body) {
        ServiceState state = state(service);
        state.requests++;
        state.last = request;
        if (state.failuresLeft > 0) {
            state.failuresLeft--;
            return state.failure;
        }
        try {
            return requireNonNull(standIns.get(service)).answer(request, body);
        } catch (IllegalArgumentException | DateTimeException e) {
            return Wire.reply(400, Wire.error(String.valueOf(e.getMessage())));
        }
    }

    private ServiceState state(Service service) {
        return states.computeIfAbsent(service, _ -> new ServiceState());
    }
}
