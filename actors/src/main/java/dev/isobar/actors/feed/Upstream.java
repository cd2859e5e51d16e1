package dev.isobar.actors.feed;

import dev.isobar.core.session.Input;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Source;

/** Opens the stream behind a feed. The stream rides out outages by itself, and runs until it is cancelled. */
@FunctionalInterface
public interface Upstream {
    /** {@code news} may be empty. {@code healthy} says whether the feed's data can be trusted now. */
    record Update(List<Input.News> news, boolean healthy, long receivedAtNanos) {
        public Update(List<Input.News> news, boolean healthy) {
            this(news, healthy, System.nanoTime());
        }
    }

    /** {@code onError} is told of each garbled frame and failed poll, from any thread. */
    Source<Update, NotUsed> open(Feed feed, Consumer<String> onError);
}
