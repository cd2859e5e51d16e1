package dev.isobar.core.backtest;

import dev.isobar.core.BadInputException;
import dev.isobar.core.bracket.FillModel;
import java.util.Arrays;

/** How pessimistic simulated fills are. */
public enum Preset {
    IDEAL("ideal", FillModel.IDEAL),
    REALISTIC("realistic", FillModel.REALISTIC),
    WORST_CASE("worst-case", FillModel.WORST_CASE);

    private final String word;

    @SuppressWarnings("ImmutableEnumChecker") // A record of primitives.
    private final FillModel fills;

    Preset(String word, FillModel fills) {
        this.word = word;
        this.fills = fills;
    }

    public static Preset named(String word) {
        return Arrays.stream(values())
                .filter(preset -> preset.word.equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException("Unknown preset \"" + word + "\". Use ideal, realistic or worst-case"));
    }

    public String word() {
        return word;
    }

    public FillModel fills() {
        return fills;
    }
}
