package dev.isobar.feeds.weather.openmeteo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.feeds.FeedSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuotaTest {
    @Test
    void eachWindowFillsByWeightAndStartsAfreshOnTheClock() {
        Quota quota = new Quota(new FeedSettings.Limits(10, 15, 20));

        quota.spend(30_000, 5.1);
        assertThat(quota.allowsAtMs(30_000, 1)).isEqualTo(30_000);
        assertThat(quota.allowsAtMs(30_000, 5.1)).isEqualTo(60_000);
        quota.spend(60_000, 5.1);
        assertThat(quota.allowsAtMs(120_000, 5.1)).isEqualTo(3_600_000);
        quota.spend(3_600_000, 5.1);
        assertThat(quota.allowsAtMs(7_200_000, 5.1)).isEqualTo(86_400_000);
        assertThat(quota.allowsAtMs(86_400_000, 5.1)).isEqualTo(86_400_000);
    }

    @Test
    void whatWasNotedWhileTheClockWasFastBlocksNothingOnceItIsRight() {
        Quota quota = new Quota(new FeedSettings.Limits(10, 15, 20));
        quota.spend(86_430_000, 10);
        quota.refused(86_430_000, "Minutely limit");

        assertThat(quota.allowsAtMs(30_000, 1)).isEqualTo(30_000);
    }

    @ParameterizedTest
    @CsvSource({
        "Minutely limit,60000",
        "Hourly limit,3600000",
        "Daily limit,86400000",
        "Too many concurrent requests,31000"
    })
    void aRefusalBlocksTheWindowThatItNames(String reason, long untilMs) {
        Quota quota = new Quota(null);

        quota.refused(30_000, reason);

        assertThat(quota.allowsAtMs(30_000, 1)).isEqualTo(untilMs);
    }
}
