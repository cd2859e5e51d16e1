package dev.isobar.core.backtest;

import dev.isobar.core.BadInputException;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.fx.FxFillModel;
import java.util.Arrays;

/** How pessimistic simulated fills are. */
public enum Preset {
    IDEAL("ideal", FillModel.IDEAL, FxFillModel.IDEAL),
    REALISTIC("realistic", FillModel.REALISTIC, FxFillModel.REALISTIC),
    WORST_CASE("worst-case", FillModel.WORST_CASE, FxFillModel.WORST_CASE);

    private final String word;

    @SuppressWarnings("ImmutableEnumChecker") // A record of primitives.
    private final FillModel fills;

    @SuppressWarnings("ImmutableEnumChecker") // Likewise.
    private final FxFillModel fxFills;

    Preset(String word, FillModel fills, FxFillModel fxFills) {
        this.fxFills = fxFills;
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

    public FxFillModel fxFills() {
        return fxFills;
    }
}
