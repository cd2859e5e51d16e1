package dev.isobar.feeds.polymarket.signing;

import dev.isobar.core.polymarket.Contract;

/** The contracts on Polygon that one kind of market uses. */
public enum Deployment {
    V1("2", "0xE111180000d2663C0091e4f400237545B87B996B", "0xAdA100Db00Ca00073811820692005400218FcE1f"),
    V1_NEG_RISK("2", "0xe2222d279d744050d28e00520010520000310F59", "0xadA2005600Dec949baf300f4C6120000bDB6eAab"),
    V2("3", "0xe3333700cA9d93003F00f0F71f8515005F6c00Aa", "0x12121212006e4CD160D18e3f00711DA5c3372600");

    public static final long CHAIN_ID = 137;

    /** pUSD. */
    public static final String COLLATERAL = "0xC011a7E12a19f7B1f670d46F03B03f3342E82DFB";

    private final String domainVersion;
    private final String exchange;
    private final String adapter;

    Deployment(String domainVersion, String exchange, String adapter) {
        this.domainVersion = domainVersion;
        this.exchange = exchange;
        this.adapter = adapter;
    }

    public static Deployment of(Contract contract) {
        return contract.tradesOnV2() ? V2 : contract.negRisk() ? V1_NEG_RISK : V1;
    }

    public String exchange() {
        return exchange;
    }

    /** What splits, merges and redeems. */
    public String adapter() {
        return adapter;
    }

    /** What holds the shares. */
    public String ledger() {
        return this == V2 ? "0x006F54F7f9A22e0000CC2AB60031000000ae9fEF" : "0x4D97DCd97eC945f40cF65F87097ACe5EA0476045";
    }

    OrderStruct.Domain domain() {
        return new OrderStruct.Domain(domainVersion, CHAIN_ID, exchange);
    }
}
