package dev.isobar.host.runtime;

import dev.isobar.core.strategy.EventView;
import dev.isobar.host.sandbox.Sandbox;
import dev.isobar.host.sandbox.SharedNumbers;
import java.util.List;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** One event as a script sees it. The script asks for a part again only when that part's version has risen. */
final class EventMirror {
    // The parts, as events.js numbers them.
    static final int MARKETS = 0;
    static final int POSITIONS = 1;
    static final int ORDERS = 2;
    static final int WEATHER = 3;

    /** What the script knows the event by. It holds no Java object, so an event that a strategy keeps costs only its own memory. */
    final int handle;

    /** Its place in the script's list of events, which is quicker than a map. */
    final int slot;

    final String slug;
    final EventView view;

    /** Written here, so that a cold JSON library is not charged to the strategy's turn. */
    final String json;

    private final @Nullable Object[] shown = new @Nullable Object[WEATHER + 1];
    private final int[] versions = new int[WEATHER + 1];

    /** What the last callback was told. Each tick checks these, and so need touch neither the lists nor the arrays above. */
    private @Nullable List<?> toldPositions;

    private @Nullable List<?> toldOrders;
    private int toldPositionsVersion;
    private int toldOrdersVersion;

    private final BookCells cells;
    private @Nullable SharedNumbers ownBooks;

    final int marketCount;
    boolean isOpen;

    EventMirror(int handle, int slot, EventView view) {
        this.slot = slot;
        this.handle = handle;
        this.slug = view.event().slug();
        this.view = view;
        this.marketCount = view.event().markets().size();
        this.cells = new BookCells(marketCount);
        this.json = PredictionValues.event(view.event());
    }

    /** For {@code event.books}. It is made on first use, since most strategies read only the global. */
    Value ownBooks(Sandbox sandbox) {
        if (ownBooks == null) {
            ownBooks = sandbox.numbers(marketCount * BookCells.STRIDE);
            refreshOwnBooks();
        }
        return ownBooks.array();
    }

    void refreshOwnBooks() {
        if (ownBooks != null) {
            writeBooks(ownBooks);
        }
    }

    void writeBooks(SharedNumbers to) {
        cells.write(view, to);
    }

    /** Zero while there are none. */
    @SuppressWarnings("ReferenceEquality") // A view gives the same instance until a part changes.
    int positionsVersion() {
        List<?> positions = view.positions();
        if (positions != toldPositions) {
            toldPositions = positions;
            toldPositionsVersion = positions.isEmpty() ? 0 : version(POSITIONS);
        }
        return toldPositionsVersion;
    }

    /** Zero while there are none. */
    @SuppressWarnings("ReferenceEquality") // A view gives the same instance until a part changes.
    int ordersVersion() {
        List<?> orders = view.openOrders();
        if (orders != toldOrders) {
            toldOrders = orders;
            toldOrdersVersion = orders.isEmpty() ? 0 : version(ORDERS);
        }
        return toldOrdersVersion;
    }

    @SuppressWarnings("ReferenceEquality") // A view gives the same instance until a part changes.
    int version(int part) {
        Object now = switch (part) {
            case MARKETS -> view.event();
            case POSITIONS -> view.positions();
            case ORDERS -> view.openOrders();
            default -> view.weather();
        };
        if (now != shown[part]) {
            shown[part] = now;
            versions[part]++;
        }
        return versions[part];
    }
}
