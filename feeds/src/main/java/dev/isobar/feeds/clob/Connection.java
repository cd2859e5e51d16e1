package dev.isobar.feeds.clob;

import dev.isobar.core.clob.ChainCall;
import dev.isobar.core.clob.ClobBrief;
import dev.isobar.core.clob.ClobOrder;
import dev.isobar.core.clob.SignedCall;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.chain.Carrier;
import dev.isobar.feeds.chain.PolygonNode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;

/** All that runs for the wallet while this node has a live session on it. */
final class Connection {
    /** How soon an order that had to wait is looked at again. */
    private static final Duration SENDER_INTERVAL = Duration.ofMillis(50);

    private static final String NO_HEARTBEAT = "The heartbeat that keeps orders resting failed";

    private final FeedSettings.Polymarket settings;

    private final Lines lines = new Lines();
    private final OrderSender sender;
    private final Reconciler reconciler;
    private final CallQueue calls;
    private final UserChannel channel;
    private final Heartbeat heartbeat;
    private final Chore placing = new Chore();
    private final Chore cancelling = new Chore();
    private final Chore reconciling = new Chore();
    private final Chore calling = new Chore();

    Connection(ActorSystem<?> system, FeedSettings feeds, ClobClient client, Carrier carrier) {
        this.settings = feeds.polymarket();

        this.sender = new OrderSender(client, lines, settings.fence(), settings.poll());
        this.reconciler = new Reconciler(client, lines, settings.reconcileInterval());
        this.calls = new CallQueue(
                carrier, client, new ShareBalances(client, PolygonNode.ifSet(system, feeds)), lines, settings.poll());
        this.heartbeat = new Heartbeat(settings.heartbeat(), client::heartbeat, this::beatAccepted, this::beatFailed);
        this.channel = new UserChannel(system, feeds, client, lines, reconciler::request);
    }

    void open() {
        channel.open();
        heartbeat.start();
        placing.start("orders", SENDER_INTERVAL, sender::place);
        cancelling.start("cancels", SENDER_INTERVAL, sender::cancel);
        reconciling.start("reconciliation", settings.poll(), () -> reconciler.run(channel.isUp()));
        calling.start("chain", settings.poll(), calls::run);
    }

    private void beatAccepted() {
        lines.update(() -> lines.all().forEach(line -> line.recovered(NO_HEARTBEAT)));
    }

    /** The venue may have cancelled the key's orders, which is a reason to ask what is left. */
    private void beatFailed(String why) {
        lines.update(() -> lines.all().forEach(line -> line.warn(NO_HEARTBEAT, why)));
        reconciler.request();
    }

    ClobLine join(VenueLink link, ClobBrief brief, Consumer<List<VenueReport>> reports) {
        ClobLine line = new ClobLine(link, brief, settings.fence(), reports);
        lines.update(() -> {
            lines.all().add(line);
            brief.calls().forEach(note -> calls.add(line, note));
        });
        reconciling.poke();
        return line;
    }

    void send(ClobLine line, VenueCommand command, long issuedAtNanos) {
        lines.update(() -> {
            if (lines.all().contains(line)) {
                take(line, command, issuedAtNanos);
            }
        });
    }

    private void take(ClobLine line, VenueCommand command, long issuedAtNanos) {
        switch (command) {
            case VenueCommand.Place(String hash, ClobOrder order) -> {
                line.follow(hash, order, issuedAtNanos);
                placing.poke();
            }
            case VenueCommand.Place(String id, ChainCall call) ->
                calls.add(line, new ClobBrief.CallNote(id, call, null, null));
            case VenueCommand.Place(String id, SignedCall _) -> calls.stored(line, id);
            case VenueCommand.Place other -> throw new IllegalArgumentException("Not for Polymarket: " + other);
            case VenueCommand.Cancel cancel -> {
                Optional.ofNullable(line.orders.get(cancel.clientId())).ifPresent(FollowedOrder::cancel);
                calls.cancel(line, cancel.clientId());
                cancelling.poke();
            }
        }
    }

    /** Returns whether no line is left. */
    boolean leave(ClobLine line) {
        return lines.get(() -> {
            lines.all().remove(line);
            calls.leave(line);
            return lines.all().isEmpty();
        });
    }

    void close() {
        channel.close();
        heartbeat.stop();
        List.of(placing, cancelling, reconciling, calling).forEach(Chore::stop);
    }
}
