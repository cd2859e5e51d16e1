// A class-style strategy that follows a generated plan. Each order's units name the decision behind it.
import type { Broker } from "#core/broker.js";
import type { StrategyContext } from "#core/strategy.js";
import type { OrderRequest } from "#core/types.js";
import { oneAtATime, type Plan, perform } from "./plan.ts";

export const strategyMeta = { recovery: { mode: "checkpoint" } };

const instrument = "EUR_USD";

export class GeneratedStrategy {
  readonly hedging: string;
  readonly instruments = [instrument];
  private own = { ticks: 0, timers: 0, heard: [] as string[] };
  private broker!: Broker;

  constructor(private readonly plan: Plan) {
    this.hedging = plan.broken ? "required" : "allowed";
  }

  private readonly onTimer = oneAtATime(() => {
    if (this.own.timers >= this.plan.rounds) return undefined;
    const order: OrderRequest = { instrument: "GBP_USD", side: "buy", type: "limit", units: 10, price: 2 };
    return perform(
      this.plan,
      this.plan.timer,
      () => this.own.timers++,
      () => this.broker.submitOrder(order).catch(Boolean),
    );
  });

  async init({ broker }: StrategyContext) {
    this.broker = broker;
    setInterval(this.onTimer, 900);
    if (!this.plan.broken) return;
    await this.trade("cancel", 0);
    throw new Error("cannot start");
  }

  onTick() {
    const round = this.own.ticks;
    if (round >= this.plan.rounds) return undefined;
    return perform(
      this.plan,
      this.plan.tick,
      () => this.own.ticks++,
      (step, at) => this.trade(step, 10 * round + at),
    );
  }

  private async trade(step: string, decision: number) {
    const { broker } = this;
    const submit = async (order: Omit<OrderRequest, "instrument">) =>
      this.own.heard.push((await broker.submitOrder({ instrument, ...order })).id);
    try {
      if (step === "timer") setTimeout(this.onTimer, 150);
      if (step === "take") await submit({ side: "buy", type: "market", units: 2000 + decision });
      if (step === "rest") await submit({ side: "sell", type: "stop", units: 4000 + decision, price: 0.999 });
      if (step === "close") await broker.closePosition(instrument);
      const resting = step === "cancel" && (await broker.getOrders()).find((order) => order.type === "stop");
      if (resting) await broker.cancelOrder(resting.id);
    } catch {
      // A refusal is no reason to skip the rest.
    }
  }

  getState() {
    return this.own;
  }

  checkpoint() {
    return this.own;
  }

  restore(own: typeof this.own) {
    this.own = own;
  }
}
