package dev.isobar.feeds.clob;

import dev.isobar.core.BadInputException;
import dev.isobar.core.bracket.LiveSetup;
import dev.isobar.core.clob.ClobAccount;
import dev.isobar.core.clob.ClobBrief;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.chain.Carrier;
import dev.isobar.feeds.gateway.Gateway;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.signing.OrderStruct;
import java.security.SecureRandom;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/** Live orders at Polymarket, for one wallet. It contacts the venue only while a session is connected. */
public final class PolymarketGateway implements Gateway {
    private final ActorSystem<?> system;
    private final FeedSettings settings;
    private final ClobClient client;
    private final Carrier carrier;
    private @Nullable Connection connection;

    /** Throws {@link BadInputException} if no key is set. */
    public PolymarketGateway(ActorSystem<?> system, FeedSettings settings) {
        this.system = system;
        this.settings = settings;
        this.client = new ClobClient(system, settings);
        this.carrier = Carrier.of(system, settings);
        system.getWhenTerminated().thenRun(this::disconnect);
    }

    /** For a session that begins now. */
    public ClobAccount newAccount(long nowMs) {
        return new ClobAccount(client.wallet(), new SecureRandom().nextLong(ClobAccount.MAX_SALT_BASE), nowMs);
    }

    /** What a desk needs to trade an event. It takes no key, so a session can be replayed without one. */
    public static LiveSetup setup(ClobAccount account, Listing listing) {
        return new LiveSetup(
                account,
                listing.contracts(),
                order -> OrderStruct.of(order, account.wallet()).hash());
    }

    /** Blocks while the venue is asked. */
    public long cashMicros() {
        client.refreshBalances(List.of());
        return client.collateral().balanceMicros();
    }

    @Override
    public synchronized Line connect(VenueLink link, Consumer<List<VenueReport>> reports) {
        if (!link.accountKey().equals(client.wallet().accountKey()) || !(link.brief() instanceof ClobBrief brief)) {
            return Gateway.closed("it was started with another Polymarket key or wallet than this node's")
                    .connect(link, reports);
        }
        Connection shared = connection != null ? connection : new Connection(system, settings, client, carrier);
        ClobLine line = shared.join(link, brief, reports);
        if (connection == null) {
            connection = shared;
            shared.open();
        }
        return new Line() {
            @Override
            public void send(VenueCommand command, long issuedAtNanos) {
                shared.send(line, command, issuedAtNanos);
            }

            @Override
            public void close() {
                leave(shared, line);
            }
        };
    }

    private synchronized void leave(Connection shared, ClobLine line) {
        if (shared.leave(line) && shared.equals(connection)) {
            disconnect();
        }
    }

    private synchronized void disconnect() {
        if (connection != null) {
            connection.close();
            connection = null;
        }
    }
}
