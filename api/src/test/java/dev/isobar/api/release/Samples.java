package dev.isobar.api.release;

import dev.isobar.actors.Remote;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.feed.WeatherPoller;
import dev.isobar.actors.session.SessionProtocol;
import dev.isobar.core.Side;
import dev.isobar.core.account.FinancingRates;
import dev.isobar.core.gateway.Settlement;
import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.Level;
import dev.isobar.core.market.Market;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.Exit;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.PastInputs;
import dev.isobar.core.session.Program;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Signal;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.Measure;
import dev.isobar.core.weather.Place;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.core.weather.WeatherModelKind;
import dev.isobar.feeds.weather.Station;
import dev.isobar.feeds.weather.metar.MetarReport;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;

/** One of every kind of input and of cluster message. A release's files hold them as it wrote them, so add at the end. */
public final class Samples {
    private static final ForecastModel MODEL = ForecastModel.ensembleOf("ecmwf_ifs025");
    private static final LocalDate DAY = LocalDate.of(2026, 6, 1);
    private static final Quote QUOTE = new Quote("EUR_USD", 1, 1_100_000_000, 1_100_200_000, true);
    private static final Candle CANDLE = new Candle(1, 2, 3, 4, 5, 6, 7.5);

    private Samples() {}

    public static List<Input> inputs() {
        Stream<Input> plain = Stream.of(
                new Input.BookChanged(1, Book.of(2, List.of(new Level(400_000, 3)), List.of(new Level(420_000, 4)), 5)),
                new Input.Traded(1, Side.SELL, 2, 3),
                new Input.TickSizeChanged(1, 1_000),
                new Input.Resolved(1, 500_000),
                new Input.Forecast(MODEL, List.of(20.1, 21.0)),
                new Input.PastErrors(List.of(new ForecastError(MODEL, DAY, -0.3, 1))),
                new Input.Observed(1, 19.4),
                new Input.Quoted(QUOTE, CANDLE),
                new Input.Start(WeatherModelKind.DRESSED),
                new Input.Reload(new Program("sha", "{\"size\":1}", null)),
                new Input.Save(),
                new Input.Pause("paused"),
                new Input.Resume(),
                new Input.Halt(true),
                new Input.Stop("stopped"));
        return Stream.of(
                        plain,
                        replies().<Input>map(Input.Replied::new),
                        reports().<Input>map(Input.Reported::new),
                        Stream.<Input>of(
                                new Input.Observed(1, 18.3, true),
                                new Input.OfEvent("slug", new Input.Resolved(1, 0)),
                                listed(),
                                new Input.VolumeChanged(1, new BigDecimal("12.50")),
                                new Input.Warned("topic", "warned"),
                                new Input.DataEnded(),
                                new Input.Reported(new VenueReport.LotReduced("t1", BigDecimal.TEN)),
                                new Input.FinancingListed(Map.of(
                                        "EUR_USD",
                                        new FinancingRates(new BigDecimal("-0.025"), new BigDecimal("0.005")))),
                                new Input.Quoted(
                                        QUOTE, CANDLE, new Candle.Sides(CANDLE.movedBy(-1), CANDLE.movedBy(1))),
                                new Input.Start(),
                                new Input.Signalled(new Signal("model", 1, "{\"high\":21.5}")),
                                new Input.Reported(new VenueReport.ExitPlaced(
                                        "t1", Exit.Kind.TRAILING_STOP, "7", new BigDecimal("0.002"))),
                                new Input.Reported(new VenueReport.ExitFilled(
                                        "t1", Exit.Kind.STOP_LOSS, BigDecimal.TEN, BigDecimal.TWO, BigDecimal.ONE)),
                                new Input.Reported(new VenueReport.OrderCancelled("7", "LINKED_TRADE_CLOSED"))))
                .flatMap(inputs -> inputs)
                .toList();
    }

    private static Input listed() {
        Market market =
                new Market("m", "Up or down", 1_000, 5, FeeSchedule.FREE, List.of("Up", "Down"), BigDecimal.TEN, 3);
        TemperatureQuestion question = new TemperatureQuestion(
                "nyc",
                DAY,
                Measure.LOW,
                TemperatureUnit.F,
                "KLGA",
                ZoneId.of("America/New_York"),
                List.of(new Bracket(1, null, TemperatureUnit.F)),
                new Place(40.8, -73.9));
        return new Input.Listed(
                List.of(new Input.ListedEvent(
                        new Event("slug", "Title", 1L, true, List.of(market), question),
                        List.of(new Contract("m", "v1", "0x1", "1", "2", false)),
                        List.of(new Input.Resolved(0, 1)))),
                Map.of("other", "why"),
                true);
    }

    private static Stream<Reply> replies() {
        FxOrder.Terms terms = new FxOrder.Terms("EUR_USD", Side.BUY, FxOrder.Type.STOP, 1, 2, true);
        return Stream.of(
                new Reply.Fetched(1, "http://127.0.0.1/", 200, Map.of("name", "value"), "Ym9keQ=="),
                new PastInputs(1, 2, 3, null),
                new Reply.Refused(1, "refused"),
                new Reply.Dealt(
                        1,
                        List.of(new FxOrder(
                                "o1", terms, BigDecimal.valueOf(3), 4, 5, OrderStatus.OPEN, "why", "c1", 6, 7))),
                new Reply.Priced(1, QUOTE),
                new Reply.Candles(1, List.of(CANDLE)),
                new Reply.Declined(1, "declined", true));
    }

    private static Stream<VenueReport> reports() {
        return Stream.of(
                new VenueReport.Accepted("c1", "v1"),
                new VenueReport.Executed("c1", "x1", BigDecimal.TEN, new BigDecimal("1.10020"), BigDecimal.ONE, "t1"),
                new VenueReport.Ended("c1", OrderStatus.REJECTED, "rejected"),
                new VenueReport.Unanswered("c1", "timed out"),
                new VenueReport.NeverArrived("c1", "no trace"),
                new VenueReport.LotClosed("t1", BigDecimal.TEN, new BigDecimal("1.09"), "closed out"),
                new VenueReport.LotFinanced("t1", new BigDecimal("-0.0150")),
                new VenueReport.OpenLots(Set.of("t1")),
                new VenueReport.CaughtUp("7", true),
                new VenueReport.Warning("warned"),
                new VenueReport.Matched("c1", "t1", List.of(new Level(1, 2)), true, Settlement.CONFIRMED),
                new VenueReport.CallSigned("c1", new SignedCall(1, "payload")),
                new VenueReport.Balances(1, Map.of("token", 2L)),
                new VenueReport.Discrepancy("short"),
                new VenueReport.LotClosed(
                        "t1",
                        new BigDecimal("0.5"),
                        BigDecimal.TEN,
                        "closed out",
                        new VenueReport.ClosedOut("XAU_USD", Side.BUY, Set.of("t2"))));
    }

    static List<Remote> messages(ActorRefResolver references) {
        String caller = "pekko://isobar@127.0.0.1:1/temp/caller#1";
        ActorRef<SessionProtocol.Answer> replyTo = references.resolveActorRef(caller);
        return List.of(
                new SessionProtocol.Wake(),
                new SessionProtocol.Control(SessionProtocol.Action.PAUSE, replyTo),
                new SessionProtocol.Reload(new SessionSpec.Code("name@v2", "sha", "{}"), replyTo),
                new SessionProtocol.Answer(SessionProtocol.Verdict.CONFLICT, "why"),
                new WeatherPoller.Ask(
                        new Station("EGLC", 51.5, 0.05, ZoneId.of("Europe/London")),
                        DAY,
                        List.of(MODEL),
                        references.resolveActorRef(caller)),
                new WeatherPoller.Report(
                        List.of(new WeatherPoller.Maxima(MODEL, List.of(20.1))),
                        List.of(new MetarReport(1, 19.4)),
                        List.of(new WeatherPoller.Failure(1, "failed"))),
                new SessionProtocol.InspectEvent("slug", replyTo),
                new WeatherPoller.AskOutlook(
                        new Station("EGLC", 51.5, 0.05, ZoneId.of("Europe/London")),
                        DAY,
                        Measure.LOW,
                        List.of(MODEL),
                        references.resolveActorRef(caller)),
                new WeatherPoller.Outlook(
                        new WeatherPoller.Report(List.of(), List.of(), List.of()),
                        "slower",
                        List.of(new WeatherPoller.Missing(ForecastModel.deterministic("icon_d2"), "no values"))),
                new SessionProtocol.PostSignal("model", "{\"high\":21.5}", "run-1", replyTo),
                new SessionProtocol.WakeLive());
    }
}
