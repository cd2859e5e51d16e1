package dev.isobar.core.market;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LadderTest {
    @ParameterizedTest
    @EnumSource(Side.class)
    void aSnapshotInAnyOrderIsTheSameAsSettingItsLevelsOneByOne(Side side) {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 500; round++) {
            // Prices repeat, and include the untradable ones at both ends.
            List<Level> levels = Stream.generate(
                            () -> new Level(random.nextLong(11) * 10 * Micros.CENT, random.nextLong(4)))
                    .limit(random.nextInt(15))
                    .toList();
            Ladder expected = Ladder.empty(side);
            for (Level level : levels) {
                expected = expected.with(level.priceMicros(), level.sizeMicros(), 7);
            }

            assertThat(Ladder.of(side, levels, 7)).as("%s", levels).isEqualTo(expected);
        }
    }

    @Test
    void beyondTheLimitTheBestLevelsStay() {
        List<Level> levels = LongStream.rangeClosed(1, Ladder.MAX_LEVELS + 5)
                .mapToObj(price -> new Level(price, 1))
                .toList();

        assertThat(Ladder.of(Side.BUY, levels, 1).levels())
                .isEqualTo(levels.reversed().subList(0, Ladder.MAX_LEVELS));
    }
}
