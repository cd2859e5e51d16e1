package dev.isobar.feeds.polymarket.stream;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpReply;
import dev.isobar.feeds.HttpService;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;

/** Fetches books over REST, to check a socket that has gone quiet. */
final class ClobBooks {
    private static final int NOT_FOUND = 404;
    private static final Set<Integer> NO_BATCHES = Set.of(400, NOT_FOUND, 405, 501);
    private static final int PARALLEL_REQUESTS = 4;

    private final ActorSystem<?> system;
    private final HttpService service;

    ClobBooks(ActorSystem<?> system, FeedSettings settings) {
        this.system = system;
        this.service = new HttpService(system, settings.http(), "The CLOB", settings.clobUrl());
    }

    /** The YES books of those markets that have one. Fails with {@link FeedException}. */
    CompletionStage<List<MarketMessage>> fetch(List<Contract> contracts) {
        FrameParser parser = new FrameParser(contracts);
        ArrayNode body = FeedJson.array();
        contracts.forEach(contract -> body.addObject().put("token_id", contract.yesTokenId()));
        HttpRequest batch = service.request(HttpMethods.POST, "/books", Map.of())
                .withEntity(ContentTypes.APPLICATION_JSON, body.toString());
        return service.send(batch)
                .thenCompose(reply -> NO_BATCHES.contains(reply.status())
                        ? oneByOne(contracts, parser)
                        : CompletableFuture.completedStage(books(reply, parser)));
    }

    private CompletionStage<List<MarketMessage>> oneByOne(List<Contract> contracts, FrameParser parser) {
        return Source.from(contracts)
                .mapAsync(
                        PARALLEL_REQUESTS, contract -> service.get("/book", Map.of("token_id", contract.yesTokenId())))
                .filter(reply -> reply.status() != NOT_FOUND)
                .mapConcat(reply -> books(reply, parser))
                .runWith(Sink.seq(), system);
    }

    private static List<MarketMessage> books(HttpReply reply, FrameParser parser) {
        return reply.parse(body -> parser.parse(body, 0).messages());
    }
}
