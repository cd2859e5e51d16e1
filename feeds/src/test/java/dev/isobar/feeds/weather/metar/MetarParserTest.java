package dev.isobar.feeds.weather.metar;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.Shared;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetarParserTest {
    @ParameterizedTest
    @CsvSource({
        "14,METAR KLGA 10SM 14/13 A3021 RMK AO2 T01390133,13.9",
        ",METAR KLGA M02/M02 A3021 RMK AO2 T10171022 $,-1.7",
        ",METAR KLGA 1/2SM R04/2400FT M11/M17 Q1016,-11",
        "14,METAR KLGA 14/13 A3021 RMK T04390133,43.9",
        "13.9,METAR KLGA 14/ A3021 RMK T0139,14",
        "13.9,METAR KLGA 14/13 A3021 RMK T013901330,14",
        "13.9,METAR KLGA A3021 RMK T0139,",
        "14,KLGA 14/13 A3021 RMK T01390133=,13.9",
        ",KLGA A3021 RMK T01390133,13.9",
        ",EGLC 9999 M00/M03=,0",
        ",METAR KLGA 10SM A3021 RMK PK WND 20/30,",
        "30,SPECI KLGA 30/13 A3021,"
    })
    void theRemarkInTenthsComesFirstAndSpecialReportsDoNotCount(Double temp, String raw, Double celsius) {
        ObjectNode row = FeedJson.object().put("obsTime", 60).put("temp", temp).put("rawOb", raw);

        assertThat(MetarParser.parse("[" + row + "]", "KLGA"))
                .isEqualTo(celsius == null ? List.of() : List.of(new MetarReport(60_000, celsius)));
    }

    @Test
    void aCorrectionReplacesItsReport() {
        String rows = """
                [{"obsTime":9,"temp":30,"metarType":"SPECI"},{"obsTime":2,"temp":12},{"obsTime":2,"temp":21},{"temp":5},
                 {"obsTime":1,"temp":11}]""";

        assertThat(MetarParser.parse(rows, "EGLC"))
                .containsExactly(new MetarReport(1_000, 11), new MetarReport(2_000, 12));
    }

    @ParameterizedTest
    @CsvSource({
        "KDEN 37/10, , KDEN COR 32/10, , 32",
        "CYYZ 37/10, , CYYZ CCA 32/10, , 32",
        "KDEN 37/10, 2026-08-10T21:56:00Z, KDEN 32/10, 2026-08-10T22:04:00Z, 32",
        "KDEN COR 37/10, 2026-08-10 21:56:00, KDEN COR 32/10, 2026-08-10 22:04:00, 32",
        "KDEN 37/10, , SPECI KDEN COR 32/10, , 37",
        "KDEN 37/10, , KDEN COR A3001, ,"
    })
    void theLastWordOnATimeCountsInEitherOrder(
            String first, String firstReceived, String second, String secondReceived, Double celsius) {
        ObjectNode one =
                FeedJson.object().put("obsTime", 60).put("rawOb", first).put("receiptTime", firstReceived);
        ObjectNode two =
                FeedJson.object().put("obsTime", 60).put("rawOb", second).put("receiptTime", secondReceived);

        assertThat(List.of(List.of(one, two), List.of(two, one)))
                .map(rows -> MetarParser.parse(rows.toString(), "KDEN"))
                .containsOnly(celsius == null ? List.of() : List.of(new MetarReport(60_000, celsius)));
    }

    @Test
    @Tag("shared")
    void realReportsAreDatedByObservationAndKeptToTheirStation() {
        assertThat(real("klga-2026-10-30", "KLGA"))
                .map(MetarReport::celsius)
                .containsExactly(17.8, 15.6, 14.4, 13.9, 13.3, 12.8);
        assertThat(real("klax-kjfk-kord", "KJFK"))
                .containsExactly(
                        new MetarReport(Instant.parse("2026-07-29T13:51:00Z").toEpochMilli(), 23.9));
        assertThat(real("ltac-24h", "LTAC"))
                .hasSize(47)
                .startsWith(new MetarReport(1772005800_000L, 4))
                .contains(new MetarReport(1772079600_000L, -3))
                .endsWith(new MetarReport(1772090400_000L, 2));
    }

    private static List<MetarReport> real(String file, String icao) {
        return MetarParser.parse(Shared.text("metar/" + file + ".json"), icao);
    }
}
