// Reads what dev.isobar.host.runtime.PredictionValues.weatherNumbers wrote, in the same order.

// One call copies a list. A loop would cost an interpreted script more than all the rest of a weather tick.
const { slice } = Array.prototype;

export default () => weather;

/**
 * @param {string[]} names the unit, then the models
 * @param {Float64Array} numbers
 */
function weather(names, numbers) {
  let at = 0;
  /** @type {() => number[]} */
  const list = () => {
    const from = at + 1;
    at = from + numbers[at];
    return slice.call(numbers, from, at);
  };
  /** @type {Record<string, number>} */
  const models = {};
  for (let name = 1; name < names.length; name++) models[names[name]] = numbers[at++];
  const observed = list();
  const hasReports = observed.length > 0;
  return {
    updatedAt: numbers[at++],
    unit: names[0],
    models,
    members: list(),
    mean: numbers[at++],
    stdDev: numbers[at++],
    iqr: numbers[at++],
    bimodal: numbers[at++] === 1,
    observedMax: hasReports ? observed[0] : null,
    observedMin: hasReports ? observed[1] : null,
    latest: hasReports ? { temperature: observed[2], time: observed[3] } : null,
    probabilities: list(),
    dayStartsAt: numbers[at++],
    dayEndsAt: numbers[at++],
  };
}
