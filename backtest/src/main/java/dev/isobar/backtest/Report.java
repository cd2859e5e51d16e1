package dev.isobar.backtest;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.backtest.engine.Curve;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.Market;
import dev.isobar.host.compile.SourceText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A backtest as one HTML file that needs nothing else. Its data goes in as JSON, and the page shows texts only as text. */
public final class Report {
    private static final int MAX_TRADES = 5_000;

    private static final int MAX_EVENTS_CHARTED = 300;
    private static final int MAX_POINTS = 1_500;
    private static final String OWN = "/dev/isobar/backtest/";
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Pattern SLOT = Pattern.compile("/\\* (\\w+) \\*/");

    private final List<JournalLine> journal = new ArrayList<>();

    /** Keeps the first {@link #MAX_TRADES}. */
    public void add(JournalLine line) {
        if (journal.size() < MAX_TRADES) {
            journal.add(line);
        }
    }

    public String render(BacktestResult result) {
        ObjectNode data = ResultJson.object().put("runCount", result.runs().size());
        data.set("summary", result.summaryJson());
        data.set("calibration", result.scores().calibrationJson());
        putProfit(data, result);
        ArrayNode events = data.putArray("events");
        result.runs().stream().limit(MAX_EVENTS_CHARTED).forEach(run -> putEvent(events, run));
        data.putPOJO("journal", journal);
        Map<String, String> parts = Map.of(
                "styles", resource(UPLOT + "uPlot.min.css") + resource(OWN + "report.css"),
                // No text in the data can then close the script element.
                "data", data.toString().replace("<", "\\u003c"),
                "uplot", resource(UPLOT + "uPlot.iife.min.js"),
                "script", resource(OWN + "report.js"));
        return SLOT.matcher(resource(OWN + "report.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(parts.get(slot.group(1)))));
    }

    /** All runs on one clock, as if they had been traded side by side. */
    private static void putProfit(ObjectNode data, BacktestResult result) {
        TreeMap<Long, Double> changes = new TreeMap<>();
        for (BacktestResult.Run run : result.runs()) {
            double before = run.result().initialCash().doubleValue();
            for (Curve.Point<Double> point : run.details().equity()) {
                changes.merge(point.timeMs(), point.value() - before, Double::sum);
                before = point.value();
            }
        }
        Curve<double[]> curve = new Curve<>(MAX_POINTS);
        double profit = 0;
        double peak = 0;
        for (Map.Entry<Long, Double> change : changes.entrySet()) {
            profit += change.getValue();
            peak = Math.max(peak, profit);
            if (curve.wants(change.getKey()) || change.getKey().equals(changes.lastKey())) {
                curve.add(change.getKey(), new double[] {profit, profit - peak});
            }
        }
        putColumns(data.putArray("profit"), curve.points(), 2);
    }

    private static void putEvent(ArrayNode events, BacktestResult.Run run) {
        BacktestResult.EventChart chart = run.details().chart();
        if (chart == null) {
            return;
        }
        List<String> ids = chart.markets().stream().map(Market::marketId).toList();
        ObjectNode event = events.addObject()
                .put("name", run.name())
                .put("pnl", run.result().pnl())
                .putPOJO("labels", chart.markets().stream().map(Market::label).toList());
        putColumns(event.putArray("prices"), chart.prices(), ids.size());
        ArrayNode fills = event.putArray("fills");
        chart.fills()
                .forEach(fill -> fills.addObject()
                        .put("time", fill.timeMs() / 1000)
                        .put("bracket", ids.indexOf(fill.marketId()))
                        .put("yesPx", Micros.toCents(fill.outcome().mirror(fill.priceMicros())))
                        .put("backsYes", fill.outcome().mirror(fill.side()) == Side.BUY));
    }

    /** As uPlot takes them: the times in seconds, and then a column for each series. */
    private static void putColumns(ArrayNode columns, List<Curve.Point<double[]>> points, int seriesCount) {
        ArrayNode times = columns.addArray();
        points.forEach(point -> times.add(point.timeMs() / 1000.0));
        for (int series = 0; series < seriesCount; series++) {
            ArrayNode values = columns.addArray();
            for (Curve.Point<double[]> point : points) {
                values.add(BacktestResult.rounded(point.value()[series]));
            }
        }
    }

    private static String resource(String path) {
        return SourceText.classpath(path).orElseThrow();
    }
}
