package dev.isobar.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StoreLinkWatchTest {
    private static final long START_MS = 1_000_000;
    private static final Members.Peer SELF = new Members.Peer("a", "a#1", "up", true, true);
    private static final Members.Peer SILENT = new Members.Peer("b", "b#1", "up", true, false);

    private final StoreLinkWatch watch = new StoreLinkWatch();

    /** The seconds at which it would down b, which last renewed at second 0. This node renews in each. */
    private List<Integer> downedAt(IntStream seconds, Members.Peer... others) {
        List<Members.Peer> peers =
                Stream.concat(Stream.of(SELF, SILENT), Stream.of(others)).toList();
        return seconds.filter(second -> {
                    List<Members.Peer> cutOff =
                            watch.cutOff(peers, Map.of("a#1", START_MS + 1000L * second, "b#1", START_MS));
                    assertThat(cutOff).isSubsetOf(SILENT);
                    return !cutOff.isEmpty();
                })
                .boxed()
                .toList();
    }

    @Test
    void aMemberIsDownedOnceItHasBeenSilentForLongThoughOneThatNeverHeldTheLeaseIsNot() {
        assertThat(downedAt(IntStream.rangeClosed(0, 16), new Members.Peer("old", "old#1", "up", true, false)))
                .containsExactly(15, 16);
    }

    @Test
    void anOutageForEveryoneDoesNotCount() {
        assertThat(downedAt(IntStream.concat(IntStream.range(0, 10), IntStream.rangeClosed(600, 615))))
                .containsExactly(615);
    }

    @Test
    void duringASplitTheResolverDecides() {
        assertThat(downedAt(IntStream.range(0, 60), new Members.Peer("c", "c#1", "up", false, false)))
                .isEmpty();
    }
}
