// What Report.java puts into the page.

interface ReportData {
  runCount: number;
  summary: {
    strategy: string;
    preset: string;
    days: number;
    pnl: number;
    returnPct: number;
    fees: number;
    maxDrawdown: number;
    closedTrades: number;
    winRate: number | null;
    profitFactor: number | null;
    sharpe: number | null;
    sortino: number | null;
    pnlInterval: [number, number] | null;
    assumptions: string[];
    skill: {
      hoursAhead: number | null;
      samples: number;
      modelBrier: number;
      correctedBrier: number | null;
      marketBrier: number;
    }[];
  };
  calibration: { hoursAhead: number | null; model: CalibrationBin[]; market: CalibrationBin[] }[];
  profit: [times: number[], profit: number[], drawdown: number[]];
  events: {
    name: string;
    pnl: number;
    labels: string[];
    prices: [number[], ...(number | null)[][]];
    fills: { time: number; bracket: number; yesPx: number; backsYes: boolean }[];
  }[];
  journal: { run: string; market: string; trade: Record<string, string | number | null> }[];
}

interface CalibrationBin {
  said: number;
  happened: number;
  count: number;
}
