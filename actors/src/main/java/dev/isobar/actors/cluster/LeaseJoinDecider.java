package dev.isobar.actors.cluster;

import org.apache.pekko.actor.AbstractExtensionId;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Extension;
import org.apache.pekko.management.cluster.bootstrap.ClusterBootstrapSettings;
import org.apache.pekko.management.cluster.bootstrap.JoinDecision;
import org.apache.pekko.management.cluster.bootstrap.JoinOtherSeedNodes;
import org.apache.pekko.management.cluster.bootstrap.JoinSelf;
import org.apache.pekko.management.cluster.bootstrap.KeepProbing;
import org.apache.pekko.management.cluster.bootstrap.LowestAddressJoinDecider;
import org.apache.pekko.management.cluster.bootstrap.SeedNodesInformation;
import org.jspecify.annotations.Nullable;
import scala.concurrent.ExecutionContext;
import scala.concurrent.Future;

/** Lets discovery begin a new cluster only on a node that holds the lease. Any other node goes on looking for one to join. conf/cluster.conf names it. */
public final class LeaseJoinDecider extends LowestAddressJoinDecider {
    /** Pekko constructs the decider, so the lease reaches it through the actor system. */
    private static final class Slot implements Extension {
        private volatile @Nullable Lease lease;
    }

    private static final AbstractExtensionId<Slot> SLOT = new AbstractExtensionId<>() {
        @Override
        public Slot createExtension(ExtendedActorSystem system) {
            return new Slot();
        }
    };

    private final ActorSystem system;

    public LeaseJoinDecider(ActorSystem system, ClusterBootstrapSettings settings) {
        super(system, settings);
        this.system = system;
    }

    static void provide(ActorSystem system, Lease lease) {
        SLOT.get(system).lease = lease;
    }

    @Override
    public Future<JoinDecision> decide(SeedNodesInformation found) {
        Lease lease = SLOT.get(system).lease;
        ExecutionContext threads = system.dispatcher();
        return lease == null
                ? super.decide(found)
                : super.decide(found).map(decision -> subjectTo(lease, decision), threads);
    }

    private static JoinDecision subjectTo(Lease lease, JoinDecision decision) {
        lease.setFounder(decision.equals(JoinSelf.getInstance()));
        if (decision instanceof JoinOtherSeedNodes) {
            return decision;
        }
        // A holder begins the cluster even if a lower address has turned up since, for that one cannot.
        return lease.isHeld() ? JoinSelf.getInstance() : KeepProbing.getInstance();
    }
}
