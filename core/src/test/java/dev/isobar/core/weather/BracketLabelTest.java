package dev.isobar.core.weather;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BracketLabelTest {
    @ParameterizedTest
    @CsvSource({
        "71°F or below,,71,F", "80-81°F,80,81,F", "90°F or higher,90,,F", "14°C,14,14,C", "-1°C,-1,-1,C",
        "-6°C or below,,-6,C", "54–55°F,54,55,F", "-3--2°F,-3,-2,F", "−3–−2°F,-3,-2,F", "-1-0°F,-1,0,F",
        "19°C or above,19,,C", "80 - 81 ºf,80,81,F", "80°F to 81°F,80,81,F", "14℃,14,14,C", "14C OR LOWER,,14,C"
    })
    void readsEverySpellingAndWritesOneThatReadsTheSame(String label, Integer low, Integer high, TemperatureUnit unit) {
        Bracket expected = new Bracket(low, high, unit);

        assertThat(BracketLabel.parse(label, null)).isEqualTo(expected);
        assertThat(BracketLabel.parse(BracketLabel.of(expected), null)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Yes", "14", "81-80°F", "14.5°C", "10°C-50°F", "99999999999°C", "below 14°C"})
    void refusesWhatIsNotABracket(String label) {
        assertThat(BracketLabel.parse(label, null)).isNull();
    }

    @Test
    void theLabelsOwnUnitWins() {
        assertThat(BracketLabel.parse("54°F", TemperatureUnit.C)).isEqualTo(new Bracket(54, 54, TemperatureUnit.F));
        assertThat(BracketLabel.parse("14", TemperatureUnit.C)).isEqualTo(new Bracket(14, 14, TemperatureUnit.C));
    }
}
