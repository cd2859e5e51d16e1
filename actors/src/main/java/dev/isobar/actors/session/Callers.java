package dev.isobar.actors.session;

import dev.isobar.actors.session.SessionProtocol.Answer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** Those waiting for a session's answer. An answer is decided when a commit is taken, and sent once that commit is durable. */
final class Callers {
    static final int MAX_WAITING = 64;

    private record Waiting(ActorRef<Answer> replyTo, Supplier<@Nullable Answer> answer) {}

    private record Settled(ActorRef<Answer> replyTo, Answer answer) {}

    private final List<Waiting> waiting = new ArrayList<>(0);
    private final List<Settled> settled = new ArrayList<>(0);

    /** {@code answer} gives null until there is one. */
    void await(ActorRef<Answer> replyTo, Supplier<@Nullable Answer> answer) {
        waiting.add(new Waiting(replyTo, answer));
    }

    boolean isFull() {
        return waiting.size() >= MAX_WAITING;
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    boolean anyAnswerable() {
        return !waiting.isEmpty()
                && waiting.stream().anyMatch(caller -> caller.answer().get() != null);
    }

    void settle() {
        waiting.removeIf(caller -> {
            Answer answer = caller.answer().get();
            return answer != null && settled.add(new Settled(caller.replyTo(), answer));
        });
    }

    void sendSettled() {
        settled.forEach(caller -> caller.replyTo().tell(caller.answer()));
        settled.clear();
    }

    void refuseAll(Answer answer) {
        Stream.concat(waiting.stream().map(Waiting::replyTo), settled.stream().map(Settled::replyTo))
                .forEach(replyTo -> replyTo.tell(answer));
        waiting.clear();
        settled.clear();
    }
}
