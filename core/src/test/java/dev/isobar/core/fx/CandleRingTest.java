package dev.isobar.core.fx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.market.Candle;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CandleRingTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7, 14, 15, 40})
    void itHoldsWhatAListOfTheNewestWould(int capacity) {
        SplittableRandom random = new SplittableRandom(capacity);
        CandleRing ring = new CandleRing(capacity);
        List<Candle> all = new ArrayList<>();
        for (int at = 0; at < 200; at++) {
            long open = random.nextLong(100, 200);
            Candle part = new Candle(at, at + 1, open, open + 9, open - 9, open + 3, random.nextDouble());
            if (at > 0 && random.nextBoolean()) {
                ring.extend(part);
                all.add(all.removeLast().followedBy(part));
            } else {
                ring.add(at, at + 5, part);
                all.add(part.over(at, at + 5));
            }

            assertThat(IntStream.range(0, ring.size()).mapToObj(ring::get).toList())
                    .isEqualTo(all.subList(Math.max(0, all.size() - capacity), all.size()));
        }
    }
}
