package dev.isobar.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingTest {
    private static final List<String> KNOWN = List.of("postOnly", "qty", "tif", "max-loss-usd", "max-order-usd");

    @ParameterizedTest
    @CsvSource({
        "postonly, postOnly",
        "POST_ONLY, postOnly",
        "qyt, qty",
        "maxLossUsd, max-loss-usd",
        "max-los-usd, max-loss-usd",
        "max-loss, max-loss-usd",
        "note,",
        "id,",
        "'',"
    })
    void findsANearNameAndNoFarOne(String word, String meant) {
        assertThat(Spelling.closest(word, KNOWN).orElse(null)).isEqualTo(meant);
    }
}
