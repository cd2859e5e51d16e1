package dev.isobar.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.isobar.host.compile.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TypeCheckerTest {
    @TempDir
    static Path cache;

    private static TypeChecker checker;

    @BeforeAll
    static void startChecker() {
        checker = new TypeChecker(Fixtures.SETTINGS, cache);
    }

    @AfterAll
    static void stopChecker() {
        checker.close();
    }

    private static List<Diagnostic> check(CompiledStrategy strategy) {
        return checker.check(strategy).toCompletableFuture().join();
    }

    private static CompiledStrategy withOptions(String source, String options) {
        return Fixtures.COMPILER.compile("a", "a.ts", Map.of("a.ts", source), Fixtures.json(options), null);
    }

    @Test
    void theBuiltInsAndEveryKindOfModulePass() {
        assertThat(Fixtures.LIBRARY.all(null))
                .isNotEmpty()
                .allSatisfy(file ->
                        assertThat(check(Fixtures.COMPILER.compile(file))).isEmpty());
        assertThat(check(Fixtures.compile("modules/main.ts"))).isEmpty();
    }

    @Test
    void aCheckThatFillsTheHeapSaysSoAndTheNextOneWorks() {
        String unions = IntStream.range(0, 200)
                .mapToObj(n -> "export type T" + n + " = `" + n + "-${D}${D}${D}${D}${1|2|3|4|5|6|7|8|9}`;\n")
                .collect(Collectors.joining("", "type D = 0|1|2|3|4|5|6|7|8|9;\n", ""));
        try (TypeChecker small = new TypeChecker(Fixtures.settings("checker.heap = 80 MiB"), cache)) {
            assertThat(small.check(withOptions(unions, "{}"))
                            .toCompletableFuture()
                            .join())
                    .extracting(Diagnostic::message)
                    .containsExactly(
                            "The type checker ran out of time or memory (isobar.strategies.checker). Simplify the types.");
            assertThat(small.check(withOptions("export const afterwards: number = '';", "{}"))
                            .toCompletableFuture()
                            .join())
                    .extracting(Diagnostic::code)
                    .containsExactly(2322);
        }
    }

    @Test
    void isStrictAndKnowsIsobarsTypesAndTheStrategysOwn() {
        List<Diagnostic> found = check(Fixtures.compile("malformed/mistyped/main.ts"));

        assertThat(found)
                .extracting(Diagnostic::line, Diagnostic::code)
                .containsExactly(
                        tuple(2, 6053),
                        tuple(5, 2307),
                        tuple(7, 7006),
                        tuple(8, 2820),
                        tuple(9, 2322),
                        tuple(9, 2322),
                        tuple(10, 2584),
                        tuple(13, 18048));
        assertThat(found.getLast().render()).isEqualTo("""
                main.ts:13:45: TS18048: 'ctx.weather' is possibly 'undefined'.
                    export const onTick = (ctx: TickContext) => ctx.weather.mean;
                                                                ^""");
    }

    @Test
    void theFieldsOfEventsAreRequired() {
        String source = """
                export const onFill = (ctx: TickContext, fill: Fill): string[] =>
                  [ctx.event.slug, fill.event, ctx.events[0].markets[0].outcomes[1], ctx.positions[0].event];
                """;

        assertThat(check(withOptions(source, "{}"))).isEmpty();
        assertThat(check(withOptions(source + "export const f = (e: MarketEvent): number => e.endsAt;", "{}")))
                .extracting(Diagnostic::line, Diagnostic::code)
                .containsExactly(tuple(3, 2322));
    }

    @Test
    void aStrategyFromBeforeEventsMayBuildItsOwnValuesAndHaveItsOwnMarketEvent() {
        String source = """
                import { holding } from "#lib/quotes.js";
                declare global { type MarketEvent = { kind: string }; }
                export const seen: MarketEvent = { kind: "tick" };
                const market: Market = { marketId: "a", index: 0, label: "", low: 1, high: 1, unit: "C", tickSize: 1,
                  minSize: 5, feeRate: 0, feeExponent: 1 };
                class Held implements Position { marketId = "a"; index = 0; yes = 0; no = 0; avgYesPx = 0; avgNoPx = 0; }
                const ctx: TickContext = { now: 0, cash: 0, availableCash: 0, equity: 0, positions: [new Held()],
                  openOrders: [], backfilling: false };
                export const held = holding(ctx, market, "YES");
                export interface Noted extends Fill { event: number }
                """;

        assertThat(check(withOptions(source, "{}"))).isEmpty();
        assertThat(check(withOptions(source + "export const wrong: string = 1;", "{}")))
                .extracting(Diagnostic::line)
                .contains(11);
    }

    @Test
    void aStrategyMayKeepASignalAndAnOnSignalOfItsOwn() {
        String source = """
                import type { Strategy } from "#core/strategy.js";
                declare global { type Signal = "buy" | "sell" }
                declare class Own { private onSignal(signal: Signal): void }
                export const strategy = (own: Own & Omit<Strategy, "onSignal">): Strategy => own;
                export const onSignal: Signal = "buy";
                """;

        assertThat(check(withOptions(source, "{}"))).isEmpty();
        assertThat(check(withOptions(
                        "export const high = (s: Signal<{ high: number }>): string => s.value.high;", "{}")))
                .extracting(Diagnostic::code)
                .containsExactly(2322);
    }

    @Test
    void followsTheCompilerOptions() {
        String source = "export function f(x) { const unused = x; }";
        assertThat(check(withOptions(source, "{'strict':false}"))).isEmpty();
        assertThat(check(withOptions(source, "{'strict':false,'noUnusedLocals':true}")))
                .extracting(Diagnostic::code)
                .containsExactly(6133);
        assertThat(check(withOptions("", "{'strict':'yes'}")))
                .extracting(Diagnostic::file)
                .containsExactly("tsconfig.json");
    }

    @Test
    void aCopyOfIsobarsTypesDoesNotClashWithThem() throws IOException {
        String types = Files.readString(Fixtures.HOME.resolve("strategies/lib/types.d.ts"));
        assertThat(check(Fixtures.COMPILER.compile(
                        "a",
                        "a.ts",
                        Map.of(
                                "types.d.ts",
                                types,
                                "a.ts",
                                "/// <reference path='types.d.ts' />\nops.log('info', '');"))))
                .isEmpty();
    }

    @Test
    void aResultIsKeptOnDiskAndAFullQueueRefuses() {
        CompiledStrategy wrong = withOptions("export const a: string = 1;", "{}");
        List<Diagnostic> found = check(wrong);

        try (TypeChecker later = new TypeChecker(Fixtures.settings("checker.queue = 1"), cache)) {
            assertThat(later.check(wrong)).isCompletedWithValue(found);

            List<CompiledStrategy> three = Stream.of("1", "2", "3")
                    .map(source -> withOptions(source, "{}"))
                    .toList();
            assertThat(three.stream()
                            .map(later::check)
                            .toList()
                            .getLast()
                            .toCompletableFuture()
                            .exceptionNow())
                    .isInstanceOf(TypeChecker.Busy.class);
        }
    }
}
