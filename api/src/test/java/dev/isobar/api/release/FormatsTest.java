package dev.isobar.api.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.format.Format;
import dev.isobar.actors.format.InputCodec;
import dev.isobar.actors.format.StoredFormat;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.schedules.Schedule;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.PastInputs;
import dev.isobar.core.strategy.Reply;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.weather.Station;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.simulator.Day;
import dev.isobar.simulator.SyntheticDay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Fails when something that is stored, or sent between nodes, changes while its version does not. */
class FormatsTest {
    private static final Path OUTLINES = Settings.home().resolve("api/src/test/resources/formats");

    static Stream<Arguments> formats() throws ClassNotFoundException {
        Class<?> program = Class.forName(CompiledStrategy.class.getName() + "$Stored");
        return Stream.of(
                arguments("state", StoredFormat.STATE),
                arguments("spec", StoredFormat.of(SessionSpec.class)),
                arguments("schedule", Schedule.FORMAT),
                arguments("inputs", InputCodec.INPUTS),
                arguments(
                        "program",
                        new Format<>(
                                "program",
                                program,
                                dev.isobar.host.compile.HostJson.MAPPER,
                                List.of(UnaryOperator.identity()))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("formats")
    void aFormatIsWhatItsVersionSays(String name, Format<?> format) throws IOException {
        assertPinned(name, format);
    }

    static void assertPinned(String name, Format<?> format) throws IOException {
        String file = name + "-" + format.version() + ".txt";
        Path now = Files.createDirectories(Path.of("target/formats")).resolve(file);
        Files.writeString(now, Outline.of(format.mapper(), format.type()));

        assertThat(OUTLINES.resolve(file))
                .as("Keep the stored names as they were, or add an upgrade and copy api/%s to %s", now, OUTLINES)
                .exists()
                .hasSameTextualContentAs(now);
    }

    @Test
    void everyKindOfInputHasASampleThatSurvivesBeingStored() {
        List<Input> inputs = Samples.inputs();
        Stream<Object> parts = inputs.stream().flatMap(input -> switch (input) {
            case Input.Replied(Reply reply) -> Stream.of(input, reply);
            case Input.Reported(VenueReport report) -> Stream.of(input, report);
            default -> Stream.of(input);
        });

        assertThat(parts.<Class<?>>map(Object::getClass))
                .hasSameElementsAs(Stream.of(Input.class, Reply.class, VenueReport.class)
                        .flatMap(FormatsTest::records)
                        .map(kind -> kind == Reply.ForBackfill.class ? PastInputs.class : kind)
                        .toList());
        assertThat(InputCodec.readInputs(InputCodec.writeInputs(inputs))).isEqualTo(inputs);
    }

    @Test
    void aListingSurvivesTheStore() {
        Day day = SyntheticDay.generate("london", LocalDate.of(2026, 7, 14), 1);
        Listing listing = new Listing(
                day.event(),
                new Station("EGLC", 51.505, 0.05, day.temperature().zone()),
                List.of(new Contract("m", "v2", "0x1", "1", "2", true)),
                List.of(new FeedEvent.Resolved(1, "m", 0)));
        assertThat(StoredFormat.read(StoredFormat.write(listing), Listing.class))
                .isEqualTo(listing);
    }

    static Stream<Class<?>> records(Class<?> type) {
        return type.isSealed()
                ? Stream.of(type.getPermittedSubclasses()).flatMap(FormatsTest::records)
                : Stream.of(type);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"format": 1, "value": {"id": "a", "daysAhead": 1, "towns": []}} | Unrecognized field "towns"
            {"format": 1, "value": {"id": "a"}}                              | is damaged
            {"format": 3, "value": {"id": "a", "daysAhead": 1}}              | has format 3, and this release reads up to format 2
            {"value": {"id": "a", "daysAhead": 1}}                           | names no format
            """)
    void aDocumentThatWouldLoseSomethingIsRefused(String document, String cause) {
        assertThatThrownBy(() -> StoredFormat.read(document, Schedule.FORMAT)).hasMessageContaining(cause);
    }

    @Test
    void aDocumentGoesThroughEachUpgradeSinceItsVersion() {
        UnaryOperator<JsonNode> second = old -> ((ObjectNode) old).put("steps", "2");
        UnaryOperator<JsonNode> third =
                old -> ((ObjectNode) old).put("steps", old.path("steps").asText() + "3");
        Format<JsonNode> format = new Format<>("sample", JsonNode.class, Json.MAPPER, List.of(second, third));

        assertThat(Stream.of(1, 2, 3)
                        .map(version -> format.read(version, Json.object())
                                .path("steps")
                                .asText()))
                .containsExactly("23", "3", "");
    }
}
