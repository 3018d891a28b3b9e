// Gas jets that a changed building turns or sets free, and the most that their blast could then be.

function jetsReaching(edges) {
  return tables.jets.each.filter(({ x, y, reach }) => toShape(edges, x, y) < reach);
}

// The share of a jet's directions in which its axis may meet a shape.
function shareMeeting({ x, y, reach, angle }, edges) {
  if (angle !== null) {
    const axis = [x, y, x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    return Number(gapBetween(axis, edges) < 0.1);
  }
  const first = Math.atan2(edges[1] - y, edges[0] - x);
  let [least, most] = [0, 0];
  for (let k = 2; k < edges.length; k += 2) {
    const turns = (Math.atan2(edges[k + 1] - y, edges[k] - x) - first) / (2 * Math.PI);
    [least, most] = [Math.min(least, turns - Math.round(turns)), Math.max(most, turns - Math.round(turns))];
  }
  // A shape that wraps round the nozzle may take any direction.
  return most - least > 0.5 ? 1 : Math.min(most - least + tables.jets.step / (2 * Math.PI), 1);
}

// Each jet that a building with these edges stands in: how often, how far the gas has `left` to go
// from there, and the gathered clouds of the regions that it could get to.
function jetsMet(edges) {
  const { regions, region } = tables.jets;
  return jetsReaching(edges).flatMap((jet) => {
    const share = shareMeeting(jet, edges);
    if (!share) return [];
    const left = jet.reach + jet.width - toShape(edges, jet.x, jet.y);
    const clouds = jet.clouds.filter((cloud) => gapBetween(edges, shapeAt(regions, region[cloud])) < left);
    return [{ jet, edges, left, clouds, frequency: jet.frequency * share }];
  });
}

const keyOfJets = (met) => met.map(({ left, frequency }) => `${left} ${frequency}`).join();

function raiseToWave(most, { doubt }) {
  most.p = Math.max(most.p, wave.p + doubt[0]);
  most.i = Math.max(most.i, wave.i + doubt[1]);
}

// The strongest wave on a footprint from some gathered clouds, wherever in its region each is.
function strongestOf(clouds, footprint, gapsOfBounds) {
  const most = { p: -Infinity, i: -Infinity };
  tables.jets.bounds.forEach(({ curves, waves: rows, starts }, k) => {
    for (const cloud of clouds) {
      for (let w = starts[cloud]; w < starts[cloud + 1]; w++) {
        if (curves.pieces) fromEdges(curves, rows, w, (gapsOfBounds[k] ??= gapsOf(curves, footprint)).whole);
        else {
          const distance = toFootprint(footprint, rows.x[w], rows.y[w]) - tables.jets.slack[cloud];
          onCurves(curves, rows.row[w], rows.scale[w], Math.max(distance, 0));
        }
        raiseToWave(most, curves);
      }
    }
  });
  return most;
}

// The same from a jet's gas in the open, at this distance.
function strongestInOpen({ open_cloud: cloud }, distance) {
  const most = { p: -Infinity, i: -Infinity };
  for (const { curves, waves: rows, starts } of tables.jets.bounds) {
    for (let w = starts[cloud]; w < starts[cloud + 1]; w++) {
      onCurves(curves, rows.row[w], rows.scale[w], distance);
      raiseToWave(most, curves);
    }
  }
  return most;
}

// The bound for each jet that is met, in the form of a family that has struck.
function turnedWaves(met, footprint) {
  const gaps = [];
  const waves = met.map(({ jet, edges, left, clouds }) => {
    const distance = Math.max(gapBetween(edges, footprint.edges) - left, 0);
    const [held, open] = [strongestOf(clouds, footprint, gaps), strongestInOpen(jet, distance)];
    const mayGo = jet.angle !== null || (!distance && open.p >= held.p);
    return { p: Math.max(held.p, open.p), i: Math.max(held.i, open.i), mayGo };
  });
  return {
    p: waves.map(({ p }) => p),
    i: waves.map(({ i }) => i),
    mayGo: waves.map(({ mayGo }) => mayGo),
    frequency: met.map(({ frequency }) => frequency * tables.jets.explosion_probability),
    wave_starts: [...waves.keys(), waves.length],
  };
}

// An aimed jet may be stopped altogether, and a cloud in the open kept from the building. A worst
// wave that either could have made may then be gone.
function widenWorst(worst, turned, type) {
  turned.p.forEach((p, k) => {
    if (p === -Infinity) return;
    const own = { p, i: turned.i[k], share: overThreshold(type.limit, p, turned.i[k]) };
    for (const name in own) {
      raise(worst[name], -Infinity, own[name]);
      if (turned.mayGo[k] && own[name] >= worst[name].low) worst[name].low = -Infinity;
    }
  });
}

// The most that those explosions could add to the risk, or take from it.
function riskOfTurned(turned, type) {
  return turned.p.reduce((sum, p, k) => {
    if (p < Math.log(type.harmless) - 0.05) return sum;
    const gain = gainOnWall(type, p, 1) + type.doubt;
    return sum + turned.frequency[k] * deathsIn(type, p + gain, turned.i[k] + gain);
  }, 0);
}

// The gas of a jet that another building turns, or no longer stops, may come to this one.
function widenFlashFire(loads, footprint, met) {
  for (const { edges, left, frequency } of met) {
    if (gapBetween(edges, footprint.edges) > left) continue;
    loads.flashFire = span(0, 1);
    if (loads.risk) loads.risk.high += frequency;
  }
}
