package dev.isobar.actors.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Down;

/** This node's view of the cluster. */
public final class Members {
    /**
     * One member.
     *
     * @param name its host and port
     * @param owner its name, with a suffix that changes each time the node starts
     */
    public record Peer(String name, String owner, String status, boolean reachable, boolean self) {
        boolean isUp() {
            return status.equals("up");
        }

        boolean isDown() {
            return status.equals("down");
        }
    }

    public static final String REMOVED = "the cluster has removed this node";

    private final Cluster cluster;
    private final CoordinatedShutdown shutdown;

    public Members(ActorSystem<?> system) {
        this.cluster = Cluster.get(system);
        this.shutdown = CoordinatedShutdown.get(system);
    }

    public String selfOwner() {
        return owner(cluster.selfMember());
    }

    /** False from the moment the node begins to shut down, which is well before the cluster sees it leave. */
    public boolean isUp() {
        return cluster.selfMember().status().equals(MemberStatus.up()) && !isShuttingDown();
    }

    public boolean isShuttingDown() {
        return shutdown.getShutdownReason().isPresent();
    }

    /** Stops this node as if the cluster had removed it, without waiting to hand anything over. */
    public void downSelf() {
        if (peers().stream().anyMatch(Peer::self)) {
            cluster.manager().tell(new Down(cluster.selfMember().address()));
        } else {
            shutdown.runAll(CoordinatedShutdown.clusterDowningReason());
        }
    }

    void down(Peer peer) {
        cluster.manager().tell(new Down(ClusterSettings.address(peer.name())));
    }

    /** The member at an actor's address, or an empty text if there is none. */
    String ownerAt(Address address) {
        return address.hasLocalScope()
                ? selfOwner()
                : all().filter(member -> member.address().equals(address))
                        .map(Members::owner)
                        .findAny()
                        .orElse("");
    }

    /** Oldest first. */
    public List<Peer> peers() {
        ClusterEvent.CurrentClusterState state = cluster.state();
        List<Member> members = new ArrayList<>();
        state.getMembers().forEach(members::add);
        members.sort(Member.ageOrdering());
        return members.stream()
                .map(member -> new Peer(
                        name(member.address()),
                        owner(member),
                        member.status().toString().toLowerCase(Locale.ROOT),
                        !state.getUnreachable().contains(member),
                        member.equals(cluster.selfMember())))
                .toList();
    }

    /** Whether this is one of the oldest members that are up and in touch. During a change, more may briefly think so. */
    public boolean isAmongOldest(int count) {
        return isUp()
                && peers().stream()
                        .filter(peer -> peer.reachable() && peer.isUp())
                        .limit(count)
                        .anyMatch(Peer::self);
    }

    /** Whether the owner is a member that runs an earlier release than this node, as during a rolling upgrade. */
    public boolean runsEarlierRelease(String owner) {
        return all().anyMatch(member -> owner(member).equals(owner) && isEarlier(member));
    }

    public boolean anyRunsEarlierRelease() {
        return all().anyMatch(this::isEarlier);
    }

    private boolean isEarlier(Member member) {
        return member.appVersion().compareTo(cluster.selfMember().appVersion()) < 0;
    }

    private Stream<Member> all() {
        return StreamSupport.stream(cluster.state().getMembers().spliterator(), false);
    }

    public static String nameOf(String owner) {
        return owner.replaceFirst("#.*", "");
    }

    private static String owner(Member member) {
        return name(member.address()) + "#"
                + Long.toHexString(member.uniqueAddress().longUid());
    }

    private static String name(Address address) {
        return address.getHost().orElse("") + ":" + address.getPort().orElse(0);
    }
}
