package dev.isobar.api.http;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.isobar.actors.settings.Settings;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.Query;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.UniqueKillSwitch;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.Sink;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class EventStreamsTest {
    private final ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "streams", Settings.local());
    private final EventStreams streams = new EventStreams(Runnable::run, 1);

    @AfterEach
    void stop() {
        system.terminate();
    }

    private HttpResponse open() {
        Call call = new Call(null, () -> true, "", Query.EMPTY, () -> new byte[0]);
        return streams.open(call, Duration.ofSeconds(1), () -> EventStreams.Chunk.NOTHING);
    }

    @Test
    void onlyAStreamThatIsBeingReadTakesAPlace() {
        var _ = open();
        UniqueKillSwitch reader = open().entity()
                .getDataBytes()
                .viaMat(KillSwitches.single(), Keep.right())
                .to(Sink.ignore())
                .run(system);

        assertThatThrownBy(this::open).hasMessage("The node has too many open streams");
        reader.shutdown();
        await().ignoreExceptionsInstanceOf(Problem.class)
                .until(() -> open().status().isSuccess());
    }
}
