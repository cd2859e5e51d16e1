package dev.isobar.simulator;

import java.util.List;
import java.util.Locale;

/** A URL that Isobar can be pointed at, by setting or by environment variable. */
record Endpoint(String setting, String variable, String scheme, String path) {

    static final List<Endpoint> ALL = List.of(
            new Endpoint("isobar.feeds.market-socket-url", "ISOBAR_POLYMARKET_WS_URL", "ws", "/ws/market"),
            new Endpoint("isobar.feeds.polymarket.user-socket-url", "ISOBAR_POLYMARKET_USER_WS_URL", "ws", "/ws/user"),
            new Endpoint("isobar.feeds.polymarket.rpc-url", "ISOBAR_POLYGON_RPC_URL", "http", "/rpc"),
            new Endpoint("isobar.feeds.polymarket.relayer-url", "ISOBAR_POLYMARKET_RELAYER_URL", "http", ""),
            new Endpoint("isobar.feeds.polymarket.geoblock-url", "ISOBAR_POLYMARKET_GEOBLOCK_URL", "http", ""),
            http("gamma"),
            http("clob"),
            http("forecast"),
            http("ensemble"),
            http("metar"),
            http("oanda"),
            http("oanda-stream"));

    String url(String host, int port) {
        return scheme + "://" + host + ":" + port + path;
    }

    private static Endpoint http(String name) {
        String variable = "ISOBAR_" + name.toUpperCase(Locale.ROOT).replace('-', '_') + "_URL";
        return new Endpoint("isobar.feeds." + name + "-url", variable, "http", "");
    }
}
