// Uses seven packages from npm, which this checkout installs for the purpose.

import { addDays, differenceInHours, format } from "date-fns";
import { de } from "date-fns/locale";
import Decimal from "decimal.js";
import { chunk, groupBy } from "lodash-es";
import sum from "lodash-es/sum";
import * as stats from "simple-statistics";
import { RSI, SMA } from "technicalindicators";
import { EMA } from "trading-signals";
import { z } from "zod";

const Config = z.object({ shares: z.number().int().min(5).default(10) });

export function onInit(given: unknown): void {
  const config: z.infer<typeof Config> = Config.parse(given);
  const ema = new EMA(3);
  for (const price of [2, 4, 6, 8]) ema.add(price);
  const day = new Date(Date.UTC(2026, 2, 1));
  // @ts-expect-error The types are the library's own, and not `any`.
  const wrong: string = stats.mean([1, 2, 6]);
  console.log(
    JSON.stringify({
      zod: [config.shares, Config.safeParse({ shares: 1 }).error?.issues[0].code],
      statistics: [
        wrong,
        stats.linearRegression([
          [0, 1],
          [2, 5],
        ]),
      ],
      decimal: new Decimal(0.1).plus(0.2).toString(),
      indicators: [SMA.calculate({ period: 2, values: [1, 2, 4] }), RSI.calculate({ period: 2, values: [1, 2, 1] })],
      signals: ema.getResult(),
      dates: [format(day, "MMMM", { locale: de }), differenceInHours(addDays(day, 2), day)],
      lodash: [chunk([1, 2, 3], 2), groupBy([1.5, 1.2, 2], Math.floor), sum([1, 2])],
    }),
  );
}

export function onTick(): void {}
