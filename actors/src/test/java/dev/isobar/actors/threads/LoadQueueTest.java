package dev.isobar.actors.threads;

import static dev.isobar.actors.threads.LoadQueue.AT_ONCE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoadQueueTest {
    private final LoadQueue queue = new LoadQueue();
    private final List<LoadQueue.Place> loading =
            Stream.generate(queue::join).limit(AT_ONCE).toList();
    private final List<LoadQueue.Place> waiting =
            Stream.generate(queue::join).limit(3).toList();

    private static List<Boolean> admitted(List<LoadQueue.Place> places) {
        return places.stream()
                .map(place -> place.turn().toCompletableFuture().isDone())
                .toList();
    }

    @Test
    void eachThatHasLoadedLetsInTheNextThatStillWaits() {
        assertThat(admitted(loading)).containsOnly(true);
        waiting.getFirst().leave();
        assertThat(admitted(waiting)).containsOnly(false);

        loading.getFirst().leave();
        loading.getFirst().leave();
        assertThat(admitted(waiting)).containsExactly(false, true, false);
    }

    @Test
    void liveOnesGoFirstAndHoldTheRestBackUntilTheyLeave() {
        LoadQueue.Place live = waiting.getLast();
        live.markLive();
        assertThat(admitted(waiting)).containsOnly(false);

        loading.forEach(LoadQueue.Place::leave);
        live.loaded();
        assertThat(admitted(waiting)).containsExactly(false, false, true);

        live.leave();
        assertThat(admitted(waiting)).containsOnly(true);
    }

    @Test
    void aLiveOneThatWaitsForItsVenueMakesRoomForAnother() {
        loading.forEach(LoadQueue.Place::markLive);
        waiting.get(1).markLive();
        waiting.get(2).markLive();

        loading.getFirst().loaded();
        assertThat(admitted(waiting)).containsExactly(false, true, false);

        waiting.getFirst().skipQueue();
        assertThat(admitted(waiting)).containsExactly(true, true, false);
    }

    @Test
    void oneThatJumpsTheQueueCountsAgainstTheRest() {
        waiting.getLast().skipQueue();
        loading.getFirst().leave();
        assertThat(admitted(waiting)).containsExactly(false, false, true);

        waiting.getLast().leave();
        assertThat(admitted(waiting)).containsExactly(true, false, true);
    }
}
