// The blast on a footprint: the worst wave, the design wave, and the harm in each outcome.
// Pressures and impulses are held as logarithms.

const BIN = 0.002; // in the logarithm, of the histograms from which the design wave is read
const [LOWEST_BIN, BINS] = [-6, 12_000];
const SIGMAS = 2.5; // standard errors that a figure from sampled events is allowed
const LEFT_OUT = 0.02; // more impulse that a wave which was left out of the worst case may have

// The wave that the last call of `onCurves` or `arrive` found, and the harm that `harmOf` did.
// The impulse is left as it was unless the wave is read `byImpulse`.
const wave = { p: 0.5, i: 0.5, distance: 0.5, byImpulse: true };
const harm = span();

function prepareCurves({ curves }) {
  Object.assign(curves, { logP: logsOf(curves.overpressure), logI: logsOf(curves.impulse) });
}

function prepareFamily(family) {
  const { frequency } = family;
  prepareCurves(family);
  for (const name of ["low", "high"]) family[name] = new Float64Array(frequency.length);
  for (const name of ["p", "i"]) family[name] = new Float64Array(family.waves.x.length);
}

function prepareType(type) {
  for (const table of [type.limit, type.on_wall, ...(type.stages ?? []).map(([own]) => own)]) {
    if (table) table.logs = logsOf(table.values);
  }
  if (type.deaths) type.deaths.values = Float64Array.from(type.deaths.values);
  type.byImpulse = type.limit.columns > 2;
  type.feelsImpulse = type.byImpulse || type.deaths?.values.length > type.deaths?.columns;
}

function onCurves(curves, row, scale, distance) {
  const { steps, bend, columns } = curves;
  let column = Math.log(1 + distance / (scale * curves.near)) / steps[0];
  if (column > bend) column = Math.min(bend + ((column - bend) * steps[0]) / steps[1], columns - 1.001);
  wave.p = between(curves.logP, columns, row, column);
  if (wave.byImpulse) wave.i = between(curves.logI, columns, row, column) + Math.log(scale);
  wave.distance = distance;
}

// A wave that starts at an area's edge is the sum of its pieces'. `gaps` has their distances.
function fromEdges(curves, rows, w, gaps) {
  const first = curves.piece_starts[rows.area[w]];
  let [pressure, impulse] = [0, 0];
  for (let piece = first; piece < curves.piece_starts[rows.area[w] + 1]; piece++) {
    onCurves(curves, rows.row[w], rows.scale[w] * curves.piece_scale[piece], gaps[piece]);
    pressure += Math.exp(wave.p);
    impulse += Math.exp(wave.i);
  }
  wave.p = Math.log(pressure);
  if (wave.byImpulse) wave.i = Math.log(impulse);
}

// The distances of every piece from the footprint, and from each of its sides if those count.
function gapsOf({ pieces, piece_scale: each }, { edges, sides }) {
  if (!pieces) return null;
  const to = (own) => each.map((_, piece) => gapBetween(own, shapeAt(pieces, piece)));
  const whole = to(edges);
  const walls = sides ? [0, 4, 8, 12].map((e) => to(sides.subarray(e, e + 4))) : [];
  return { whole, walls: walls.map((own) => own.map((gap, k) => (whole[k] ? Math.max(gap, whole[k]) : 0))) };
}

// For each row of the curves, the scaled distance beyond which it gives less than a pressure.
function reachesOf(curves, floor) {
  const { logP, columns, steps, bend, near } = curves;
  curves.reaches ??= new Map();
  if (!curves.reaches.has(floor)) {
    const reaches = Float64Array.from({ length: logP.length / columns }, (_, row) => {
      const under = logP.subarray(row * columns, (row + 1) * columns).findIndex((p) => Math.exp(p) < floor);
      const u = steps[0] * Math.min(under, bend) + steps[1] * Math.max(under - bend, 0);
      return under < 0 ? Infinity : under ? near * Math.expm1(u) : -Infinity;
    });
    curves.reaches.set(floor, reaches.map((own, row) => Math.max(own, reaches[row + 1] ?? own)));
  }
  return curves.reaches.get(floor);
}

// Finds the wave at the nearest point. It is false, and finds none, if that is out of reach.
function arrive(curves, rows, w, footprint, gaps, reaches, slack) {
  if (gaps) {
    fromEdges(curves, rows, w, gaps.whole);
    return true;
  }
  const reach = reaches[rows.row[w] | 0] * rows.scale[w] + footprint.radius + slack;
  if (reach < 0 || (rows.x[w] - footprint.x) ** 2 + (rows.y[w] - footprint.y) ** 2 > reach * reach) return false;
  onCurves(curves, rows.row[w], rows.scale[w], toFootprint(footprint, rows.x[w], rows.y[w]));
  return true;
}

// The logarithm of a wave's overpressure over a threshold's at the same duration.
function overThreshold(table, p, i) {
  return p - (table.columns > 2 ? lookUp(table, table.logs, Math.LN2 + i - p) : table.logs[0]);
}

function deathsIn(type, p, i) {
  if (!type.stages) return p < type.deaths.first ? 0 : lookUp(type.deaths, type.deaths.values, p, i);
  let chance = 0;
  for (const stage of type.stages) {
    if (overThreshold(stage[0], p, i) <= 0) break;
    chance = stage[1];
  }
  return chance;
}

// The logarithm of the pressure on a wall over the side-on one.
function gainOnWall(type, p, cosine) {
  if (!type.on_wall) return 0;
  const headOn = lookUp(type.on_wall, type.on_wall.logs, p) - p;
  return type.reflects ? Math.log1p(Math.expm1(headOn) * cosine) : headOn;
}

// Adds a share of the harm that `wave` does at one wall, or raises `harm` to all of it.
function harmWall(type, { doubt }, cosine, share) {
  const gain = gainOnWall(type, wave.p, cosine);
  const dp = doubt[0] * (type.on_wall ? 1.5 : 1) + type.doubt;
  const di = doubt[1] + type.doubt;
  const low = deathsIn(type, wave.p + gain - dp, wave.i + gain - di);
  const high = deathsIn(type, wave.p + gain + dp, wave.i + gain + di);
  if (share === 1) return raise(harm, low, high);
  harm.low += share * low;
  harm.high += share * high;
}

// A round building's rectangle is turned until a corner points at the source.
function sidesFacing({ sides, round }, x, y) {
  if (!round) return sides;
  const [cx, cy] = [(sides[0] + sides[8]) / 2, (sides[1] + sides[9]) / 2];
  const turn = Math.atan2(y - cy, x - cx) - Math.atan2(sides[1] - cy, sides[0] - cx);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return sides.map((value, k) => (k % 2
    ? cy + (sides[k - 1] - cx) * sin + (value - cy) * cos
    : cx + (value - cx) * cos - (sides[k + 1] - cy) * sin));
}

// The harm from the wave that has just arrived, as Receptors.walls has it.
function harmOf(type, curves, rows, w, footprint, gaps) {
  harm.low = harm.high = 0;
  const least = wave.distance;
  if (!footprint.sides && (!type.reflects || rows.shock[w] || !least)) return harmWall(type, curves, 1, 1);
  if (gaps) {
    for (const own of gaps.walls) {
      fromEdges(curves, rows, w, own);
      harmWall(type, curves, 1, 1 / 4);
    }
    return;
  }
  const [x, y] = [rows.x[w], rows.y[w]];
  const walls = footprint.sides ? sidesFacing(footprint, x, y) : footprint.edges;
  const among = footprint.sides && (!least || holds(walls, x, y));
  for (let e = 0; e < walls.length; e += 4) {
    const distance = toEdge(walls, e, x, y);
    const length = Math.hypot(walls[e + 2] - walls[e], walls[e + 3] - walls[e + 1]);
    const cosine = among || rows.shock[w] ? 1 : Math.abs(sideOf(walls, e, x, y)) / (length * distance || Infinity);
    onCurves(curves, rows.row[w], rows.scale[w], among ? least : Math.max(distance, least));
    harmWall(type, curves, cosine, footprint.sides ? 1 / 4 : 1);
  }
}

// Raises the highest pressure, impulse and share of the type's limit to those of a family.
function raiseWorst(worst, family, type, footprint, gaps, floor) {
  const { curves, worst: rows } = family;
  const [dp, di] = curves.doubt;
  const more = di + LEFT_OUT;
  const kink = type.byImpulse ? type.limit.step / 2 : 0;
  const reaches = reachesOf(curves, floor);
  for (let w = 0; w < rows.x.length; w++) {
    const slack = family.slack[w];
    if (!arrive(curves, rows, w, footprint, gaps, reaches, slack)) continue;
    const { p, i } = wave;
    if (slack) onCurves(curves, rows.row[w], rows.scale[w], Math.max(wave.distance - slack, 0));
    raise(worst.p, p - dp, wave.p + dp);
    raise(worst.i, i - di, Math.max(i, wave.i) + more);
    const low = overThreshold(type.limit, p - dp, i - di) - kink;
    raise(worst.share, low, overThreshold(type.limit, wave.p + dp, wave.i + more) + kink);
  }
}

// Leaves each wave in the family's `p` and `i`, and the harm in each outcome in its `low` and `high`.
function strike(family, type, footprint, gaps, floor) {
  const { curves, waves: rows, wave_starts: starts, frequency, low, high } = family;
  const reaches = reachesOf(curves, floor);
  const harmless = Math.log(type.harmless) - 0.05;
  for (let outcome = 0; outcome < frequency.length; outcome++) {
    low[outcome] = high[outcome] = 0;
    for (let w = starts[outcome]; w < starts[outcome + 1]; w++) {
      family.p[w] = -Infinity;
      if (!arrive(curves, rows, w, footprint, gaps, reaches, 0)) continue;
      family.p[w] = wave.p;
      family.i[w] = wave.i;
      if (wave.p < harmless || low[outcome] === 1) continue;
      harmOf(type, curves, rows, w, footprint, gaps);
      low[outcome] = Math.max(low[outcome], harm.low);
      high[outcome] = Math.max(high[outcome], harm.high);
    }
  }
}

// The "p" or "i" that comes so many times a year, among waves whose pressure is over `weakest`.
function recurring(families, name, weakest, need) {
  const often = tables.histogram.fill(0);
  for (const { p, [name]: values, wave_starts: starts, frequency } of families) {
    for (let outcome = 0; outcome < frequency.length; outcome++) {
      let most = -Infinity;
      for (let w = starts[outcome]; w < starts[outcome + 1]; w++) {
        if (p[w] > weakest && values[w] > most) most = values[w];
      }
      if (most > -Infinity) often[clamp((most - LOWEST_BIN) / BIN, 0, BINS - 1) | 0] += frequency[outcome];
    }
  }
  for (let bin = BINS - 1, sum = 0; bin >= 0; bin--) {
    sum += often[bin];
    if (sum >= need) return need > 0 ? LOWEST_BIN + bin * BIN : Infinity;
  }
  return -Infinity;
}

// The design load, and its impulse if the type feels that, as risk/design_loads.py has them. Each
// of `sets` is the families of one blast model, which have struck. The `turned` waves may come
// as well, and as many of the run's may not.
function designWave(sets, type, worst, turned) {
  const wanted = tables.design_frequency * (1 - 1e-6);
  const error = SIGMAS * Math.sqrt(wanted * tables.unit);
  const lost = turned.frequency.reduce((a, b) => a + b, 0);
  const doubts = [0, 1].map((k) => Math.max(0, ...sets.flat().map(({ curves }) => curves.doubt[k])));
  const figure = (name, weakest, doubt) => {
    const highest = (floor, need, ...more) =>
      Math.max(...sets.map((families) => recurring([...families, ...more], name, floor, need)));
    const low = highest(weakest.high, wanted + error + lost);
    const high = error || lost || weakest.low < weakest.high ? highest(weakest.low, wanted - error, turned) : low;
    return span(low - doubt, Math.min(high + BIN + doubt, worst[name].high));
  };
  const p = figure("p", span(-Infinity), doubts[0]);
  const [low, high] = [p.low, p.high].map((own) => Math.min(own - Math.LN2, Math.log(tables.gentle)));
  const i = type.byImpulse ? figure("i", span(low - doubts[0], high + doubts[0]), doubts[1]) : span();
  const share = (end) => (p[end] === -Infinity ? -Infinity : overThreshold(type.limit, p[end], i[end]));
  return { designLoad: exponential(p), designShare: exponential(span(share("low"), share("high"))) };
}
