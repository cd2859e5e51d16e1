package dev.isobar.actors.node;

import dev.isobar.actors.cluster.Members;
import dev.isobar.actors.cluster.ShardPlacement;
import dev.isobar.actors.session.SessionActor;
import dev.isobar.actors.session.SessionProtocol;
import dev.isobar.actors.session.SessionProtocol.Command;
import dev.isobar.actors.session.SessionServices;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.cluster.sharding.typed.ClusterShardingSettings;
import org.apache.pekko.cluster.sharding.typed.HashCodeMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;

/** The cluster's sessions, as entities of Pekko's sharding. */
record SessionShards(ActorSystem<?> system, Members members) {
    static final Props SESSION_PROPS = DispatcherSelector.fromConfig("isobar.strategy-dispatcher");

    private static final EntityTypeKey<Command> KEY = EntityTypeKey.create(Command.class, "sessions");
    private static final Duration ASK_TIMEOUT = Duration.ofSeconds(5);

    void start(SessionServices services, Duration drainTimeout) {
        HashCodeMessageExtractor<Command> shards = new HashCodeMessageExtractor<>(
                ClusterShardingSettings.create(system).numberOfShards());
        ShardPlacement placement = new ShardPlacement(
                members,
                services.store(),
                drainTimeout,
                shards::shardId,
                id -> ask(
                        id,
                        replyTo -> new SessionProtocol.Control(SessionProtocol.Action.AWAIT_START, replyTo),
                        ASK_TIMEOUT));
        ClusterSharding.get(system)
                .init(Entity.of(
                                KEY,
                                entity -> SessionActor.create(
                                        entity.getEntityId(),
                                        services,
                                        self -> entity.getShard().tell(new ClusterSharding.Passivate<>(self))))
                        .withEntityProps(SESSION_PROPS)
                        .withAllocationStrategy(placement)
                        .withStopMessage(new SessionProtocol.HandOver()));
    }

    void wake(String id) {
        ClusterSharding.get(system).entityRefFor(KEY, id).tell(new SessionProtocol.Wake());
    }

    /** A node of 0.1.0 knows only the plain message. */
    void wakeLive(String id) {
        ClusterSharding.get(system)
                .entityRefFor(KEY, id)
                .tell(members.anyRunsEarlierRelease() ? new SessionProtocol.Wake() : new SessionProtocol.WakeLive());
    }

    CompletionStage<SessionProtocol.Answer> ask(
            String id, Function<ActorRef<SessionProtocol.Answer>, SessionProtocol.Request> request, Duration timeout) {
        return ClusterSharding.get(system).entityRefFor(KEY, id).<SessionProtocol.Answer>ask(request::apply, timeout);
    }
}
