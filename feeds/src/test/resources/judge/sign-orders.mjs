// Builds orders with Polymarket's own client, offline. Reads a JSON array of cases on stdin, and prints the signed orders.
import { readFileSync } from "node:fs";
import { Wallet } from "@ethersproject/wallet";
import { OrderBuilder } from "@polymarket/clob-client-v2";

const POLYGON = 137;
const signed = [];
for (const { key, signatureType, wallet, version, options, order } of JSON.parse(readFileSync(0, "utf8"))) {
  const builder = new OrderBuilder(new Wallet(key), POLYGON, signatureType, wallet);
  const build = "amount" in order ? builder.buildMarketOrder : builder.buildOrder;
  signed.push(await build.call(builder, order, options, version));
}
console.log(JSON.stringify(signed));
