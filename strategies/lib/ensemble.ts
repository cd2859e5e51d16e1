// Statistics over forecasts of the day's maximum or minimum. Each gives NaN for an empty list.

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The sample standard deviation; 0 for a single value. */
export function stdDev(values: readonly number[]): number {
  const centre = mean(values);
  const squares = values.reduce((sum, value) => sum + (value - centre) ** 2, 0);
  return values.length === 0 ? Number.NaN : Math.sqrt(squares / Math.max(1, values.length - 1));
}

/** The value below which the part `q` of them lies, interpolated between neighbours. */
export function quantile(values: readonly number[], q: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const rank = q * (sorted.length - 1);
  const below = sorted[Math.floor(rank)] ?? Number.NaN;
  const above = sorted[Math.ceil(rank)] ?? Number.NaN;
  return below + (above - below) * (rank - Math.floor(rank));
}

/** The part of the members that round into a bracket. Unlike `Weather.probabilities`, it allows for no forecast error. */
export function shareInBracket(members: readonly number[], { low, high }: Market): number {
  const inside = members
    .map(Math.round)
    .filter((degrees) => degrees >= (low ?? degrees) && degrees <= (high ?? degrees));
  return inside.length / members.length;
}

/** How far apart the models and the ensemble's mean are, in degrees Celsius whatever the event's unit. */
export function disagreementCelsius({ models, members, unit }: Weather): number {
  const forecasts = Object.values(models);
  if (members.length > 0) forecasts.push(mean(members));
  const span = forecasts.length > 0 ? Math.max.apply(null, forecasts) - Math.min.apply(null, forecasts) : Number.NaN;
  return unit === "F" ? span / 1.8 : span;
}
