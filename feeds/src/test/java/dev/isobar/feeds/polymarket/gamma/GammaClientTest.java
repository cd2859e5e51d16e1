package dev.isobar.feeds.polymarket.gamma;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.BadInputException;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.feeds.AgainstSimulator;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.weather.Station;
import dev.isobar.simulator.MarketVersion;
import dev.isobar.simulator.Service;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GammaClientTest extends AgainstSimulator {
    private static final String SLUG = LONDON.event().slug();

    @ParameterizedTest
    @EnumSource(MarketVersion.class)
    void anEventIsListedAndLaterResolves(MarketVersion version) throws IOException {
        Venue venue = simulator.list(LONDON, version);

        Listing open = result(listing("", SLUG));
        venue.advanceTo(Long.MAX_VALUE);
        Listing closed = result(listing("", SLUG));

        assertThat(open.event()).isEqualTo(LONDON.event());
        assertThat(open.station()).isEqualTo(new Station("EGLC", 51.505, 0.05, ZoneId.of("Europe/London")));
        assertThat(open.contracts())
                .hasSize(11)
                .allMatch(contract -> contract.version().equalsIgnoreCase(version.name())
                        && contract.conditionId().length() == 66);
        assertThat(open.resolutions()).isEmpty();
        assertThat(closed.resolutions())
                .isEqualTo(LONDON.events().stream()
                        .filter(FeedEvent.Resolved.class::isInstance)
                        .toList());
    }

    @Test
    void anUnknownSlugIsNamed() {
        simulator.list(LONDON).unlist();

        for (String slug : List.of(SLUG, "not a slug&limit=9")) {
            assertThat(failure(listing("", slug)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(slug);
        }
    }

    @Test
    void anOutageIsNotAnUnknownSlug() {
        simulator.list(LONDON);

        simulator.fail(Service.GAMMA, 1, 503);
        assertFails(listing("", SLUG), false, "Gamma at 127.0.0.1", "503");
        simulator.fail(Service.GAMMA, 1, 200, "<html>maintenance</html>");
        assertFails(listing("", SLUG), false, "cannot be read", "maintenance");
        simulator.fail(Service.GAMMA, 1, 403);
        assertFails(listing("", SLUG), true, "403");
        assertThat(result(listing("", SLUG)).event().slug()).isEqualTo(SLUG);
        simulator.close();
        assertFails(listing("", SLUG), false, "cannot be reached");
    }

    @Test
    void requestsNameUsAndAcceptGzipWhoseOutputIsCapped() {
        simulator.list(LONDON);

        assertFails(listing("http.max-reply-size = 6000", SLUG), false, "more than 6000 bytes");

        assertThat(simulator.lastRequest(Service.GAMMA).orElseThrow().getHeaders())
                .map(Object::toString)
                .contains("Accept-Encoding: gzip", "User-Agent: Isobar/0.2");
    }

    @Test
    void aServerThatNeverAnswersTimesOut() throws IOException {
        try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String overrides = "http.timeout = 300ms, gamma-url = \"http://127.0.0.1:" + mute.getLocalPort() + "\"";

            assertFails(listing(overrides, SLUG), false, "did not answer within 300 ms");
        }
    }

    private CompletionStage<Listing> listing(String overrides, String slug) {
        return new GammaClient(kit.system(), settings(overrides)).listing(slug);
    }
}
