package dev.isobar.actors;

import com.github.benmanes.caffeine.cache.Interner;
import dev.isobar.core.fx.FxSetup;
import dev.isobar.core.polymarket.ClobAccount;
import dev.isobar.core.polymarket.EventSelection;
import dev.isobar.core.risk.Limits;
import dev.isobar.feeds.polymarket.Listing;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What a session was asked to be.
 *
 * @param seed of the strategy's {@code Math.random}, and of slippage
 */
public record SessionSpec(
        String id,
        String user,
        Mode mode,
        Code code,
        Subject subject,
        BigDecimal cash,
        Limits limits,
        @Nullable Long endsAtMs,
        long seed,
        long createdAtMs) {
    public enum Mode {
        PAPER,
        LIVE
    }

    /** What is traded. */
    public sealed interface Subject {}

    /** The event as Gamma described it at the start, so that a restart does not depend on Gamma. {@code live} is null on paper. */
    public record OneEvent(Listing listing, @Nullable ClobAccount live) implements Subject {
        /** Every session reads its own copy from the store, and those of one event are nearly always equal. */
        private static final Interner<Listing> LISTINGS = Interner.newWeakInterner();

        public OneEvent {
            listing = LISTINGS.intern(listing);
        }
    }

    /** A changing set of events, which are stored as they join. {@code live} is null on paper. */
    public record Portfolio(
            EventSelection selection, @Nullable ClobAccount live) implements Subject {}

    /** {@code live} is null on paper. */
    public record Currencies(String currency, FxSetup.@Nullable Live live) implements Subject {}

    /**
     * The part that a reload replaces.
     *
     * @param strategy as it was asked for, such as {@code name} or {@code name@v1}
     * @param sha256 of the compiled code in the store
     */
    public record Code(String strategy, String sha256, String configJson) {}

    /** Only for a session whose subject is a {@link OneEvent}. */
    public Listing listing() {
        return ((OneEvent) subject).listing();
    }

    public SessionSpec onPaper() {
        Subject simulated = switch (subject) {
            case Currencies currencies -> new Currencies(currencies.currency(), null);
            case OneEvent event -> new OneEvent(event.listing(), null);
            case Portfolio portfolio -> new Portfolio(portfolio.selection(), null);
        };
        return new SessionSpec(id, user, Mode.PAPER, code, simulated, cash, limits, endsAtMs, seed, createdAtMs);
    }

    public SessionSpec withId(String newId) {
        return new SessionSpec(newId, user, mode, code, subject, cash, limits, endsAtMs, seed, createdAtMs);
    }

    public SessionSpec with(Code newCode) {
        return new SessionSpec(id, user, mode, newCode, subject, cash, limits, endsAtMs, seed, createdAtMs);
    }
}
