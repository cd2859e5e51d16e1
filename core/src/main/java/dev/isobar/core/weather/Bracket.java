package dev.isobar.core.weather;

import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A range of whole degrees, both ends included. An open end is null. */
public record Bracket(@Nullable Integer low, @Nullable Integer high, TemperatureUnit unit) {
    public static final Comparator<Bracket> COLDEST_FIRST =
            Comparator.comparingInt(bracket -> Objects.requireNonNullElse(bracket.low(), Integer.MIN_VALUE));

    public boolean contains(int wholeDegrees) {
        return (low == null || wholeDegrees >= low) && (high == null || wholeDegrees <= high);
    }
}
