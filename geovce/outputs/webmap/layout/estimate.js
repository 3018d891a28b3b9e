// The loads on a footprint and its verdict. Each figure is a span, which holds the errors of the
// tables and of sampling.

const MARGIN = 1.1; // a figure within this factor of its limit decides nothing
const ROUNDED = 1.005; // what the rounding of the tables may do to a risk
const TOO_CLOSE = "too close to call";
const [FAILS, NOT_ASSESSED, ON_FREQUENCY, PASSES] = ["fails", "not assessed", "passes on frequency", "passes"];

const familiesOf = () => [...tables.explosions, tables.bursts].filter(Boolean);
const middleOf = ({ low, high }) => Math.sqrt(low * high);
const isSharp = ({ low, high }) => high <= low * MARGIN ** 2;

function prepareTables() {
  familiesOf().forEach(prepareFamily);
  tables.jets.bounds.forEach(prepareCurves);
  tables.types.flatMap(({ sizes }) => sizes).forEach(prepareType);
  if (tables.clouds) prepareClouds(tables.clouds);
  if (tables.fires) prepareFires(tables.fires);
  const room = (length) => new Float64Array(length);
  tables.spared = { least: room(tables.frequency.length), most: room(tables.frequency.length) };
  tables.histogram = room(BINS);
}

// The risk under one blast model, from the harm that `strike` left in its family.
function sumRisk(family, ceiling) {
  const { frequency, is_drawn: isDrawn, spared, unit } = tables;
  const starts = family?.outcome_starts;
  let [low, high, variance] = [0, 0, 0];
  for (let event = 0; event < frequency.length; event++) {
    let least = frequency[event] * (1 - spared.most[event]);
    let most = frequency[event] * (1 - spared.least[event]);
    for (let outcome = starts?.[event]; starts && outcome < starts[event + 1]; outcome++) {
      least += family.frequency[outcome] * spared.most[event] * family.low[outcome];
      most += family.frequency[outcome] * spared.least[event] * family.high[outcome];
    }
    low += least;
    high += most;
    if (isDrawn[event]) variance += most * most;
  }
  // Events that come three times as often as one drawn event could all have been missed.
  const error = SIGMAS * Math.sqrt(variance);
  return span(Math.max(low / ROUNDED - error, 0), high * ROUNDED + Math.hypot(error, 3 * unit * ceiling));
}

// Adds the design wave and the risk to the loads.
function addYearlyLoads(loads, worst, type, footprint, gaps, floor, turned) {
  const { bursts, spared } = tables;
  for (const family of familiesOf()) strike(family, type, footprint, gaps.get(family), floor);
  for (const own of [spared.least, spared.most]) own.fill(1);
  for (let event = 0; bursts && event < tables.burst.length; event++) {
    if (tables.burst[event] < 0) continue;
    spared.least[event] -= bursts.high[tables.burst[event]];
    spared.most[event] -= bursts.low[tables.burst[event]];
  }
  const heated = loads.flame.high || loads.radiation.high >= type.radiation_limit;
  if (tables.clouds && loads.flashFire.high) burnInClouds(tables.clouds, footprint, spared);
  if (heated) burnInFlames(tables.fires, type, footprint, spared);
  const { p: { high: p }, i: { high: i } } = worst;
  const gain = gainOnWall(type, Math.max(p, 0), 1) + type.doubt;
  const ceiling = heated || loads.flashFire.high ? 1 : p > 0 ? deathsIn(type, p + gain, i + gain) : 0;
  const models = tables.explosions.length ? tables.explosions : [null];
  const unknown = tables.untabulated.length || (heated && footprint.height > tables.tallest);
  loads.risk = span(0, unknown ? Infinity : 0);
  for (const { low, high } of models.map((family) => sumRisk(family, ceiling))) raise(loads.risk, low, high);
  const open = riskOfTurned(turned, type);
  loads.risk = span(Math.max(loads.risk.low - open, 0), loads.risk.high + open);
  Object.assign(loads, designWave(models.map((family) => [family, bursts].filter(Boolean)), type, worst, turned));
}

// With `brief`, only what can decide the verdict is worked out, and small figures are wrong. If it
// is `{ tolerable: true }`, the risk and the design wave are known to be within their limits.
function loadsOn(footprint, type, met, brief) {
  const limit = type.byImpulse ? 0 : type.limit.values[0] / MARGIN ** 2;
  const floor = brief ? Math.min(limit, type.criterion === null ? Infinity : 0.9 * type.harmless) : 0;
  Object.assign(wave, { i: 0, byImpulse: type.feelsImpulse });
  const worst = { p: span(-Infinity), i: span(-Infinity), share: span(-Infinity) };
  const gaps = new Map(familiesOf().map((family) => [family, gapsOf(family.curves, footprint)]));
  for (const family of familiesOf()) raiseWorst(worst, family, type, footprint, gaps.get(family), floor);
  const turned = turnedWaves(met, footprint);
  widenWorst(worst, turned, type);
  const loads = {
    overpressure: exponential(worst.p),
    share: exponential(worst.share),
    flashFire: flashFireOn(footprint),
    ...worstHeat(footprint, brief ? type.radiation_limit / MARGIN ** 2 : 0),
  };
  const untouched = loads.overpressure.high < floor && loads.radiation.high < type.radiation_limit
    && !loads.flashFire.high && !loads.flame.high && !tables.untabulated.length;
  if (brief && (brief.tolerable || untouched || type.criterion === null)) {
    return { ...loads, risk: span(), designShare: span() };
  }
  if (tables.has_risk) addYearlyLoads(loads, worst, type, footprint, gaps, floor, turned);
  return loads;
}

// The rule of planning/verdict.py. `reads` gives a figure's value at one end of its span.
function judged(loads, type, end) {
  const reads = (figure) => {
    const [middle, pick] = [middleOf(figure) || 0, end === "low" ? Math.min : Math.max];
    return pick(figure[end], end === "low" ? middle / MARGIN : middle * MARGIN);
  };
  const beyond = {
    share: reads(loads.share) > 1,
    radiation: reads(loads.radiation) >= type.radiation_limit,
    flashFire: loads.flashFire[end] > 0,
    flame: loads.flame[end] > 0,
  };
  const overwhelmed = Object.values(beyond).includes(true);
  if (type.criterion === null) return { verdict: overwhelmed ? FAILS : PASSES, beyond };
  Object.assign(beyond, { designShare: reads(loads.designShare) > 1, risk: reads(loads.risk) > type.criterion });
  if (beyond.designShare || beyond.risk) return { verdict: FAILS, beyond };
  return { verdict: !overwhelmed ? PASSES : tables.uncounted ? NOT_ASSESSED : ON_FREQUENCY, beyond };
}

// The tables for a type: one, or for a wall of a size that has none, a stronger and a weaker.
function sizesFor({ sizes }, footprint) {
  if (sizes.length === 1) return sizes;
  const step = Math.ceil(Math.log(footprint.clearing) / Math.log(tables.clearing_step));
  const [least, most] = [0.999, 1.001].map((factor) => factor * tables.clearing_step ** step);
  const stronger = sizes.findLast((own) => own.clearing <= most) ?? sizes[0];
  return [...new Set([stronger, sizes.find((own) => own.clearing >= least) ?? sizes.at(-1)])];
}

// `others` are the jets that are met where any building was or another now is, and `own` those that
// this one meets in a new place.
function estimate(footprint, typeName, { others, own }, brief = null) {
  const sizes = sizesFor(tables.types.find(({ name }) => name === typeName), footprint);
  const [loads, weaker = loads] = sizes.map((type) => loadsOn(footprint, type, [...others, ...own], brief));
  for (const name in loads) loads[name] = span(loads[name].low, weaker[name].high);
  widenFlashFire(loads, footprint, others);
  const [best, worst] = ["low", "high"].map((end) => judged(loads, sizes[0], end));
  const verdict = best.verdict === worst.verdict ? best.verdict : TOO_CLOSE;
  return { loads, type: sizes[0], best, worst, verdict };
}
