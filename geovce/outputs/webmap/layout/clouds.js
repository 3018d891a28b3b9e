// Flash fires: whether any reaches a footprint, and the share of a building in each event's cloud.

const CLOUD_STEPS = 8; // at least, along the stretch that a view and a building share
const SLIVER = 0.2;

function prepareClouds(clouds) {
  const { stations, station_starts: starts } = clouds;
  const count = stations.length / 4;
  [clouds.along, clouds.centre, clouds.wide, clouds.tall] = [0, 1, 2, 3].map((k) =>
    stations.subarray(k * count, (k + 1) * count));
  clouds.widest = Float32Array.from({ length: starts.length - 1 }, (_, view) =>
    Math.max(...clouds.wide.subarray(starts[view], starts[view + 1])));
  [clouds.cos, clouds.sin] = [Math.cos, Math.sin].map((own) => Float64Array.from(clouds.angle, own));
}

// The area of the unit circle between its centre and the point u, c; signed as their product is.
function quarter(u, c) {
  const sign = Math.sign(u * c);
  const across = Math.min(Math.abs(u), 1);
  const up = Math.min(Math.abs(c), 1);
  const flat = Math.min(across, Math.sqrt(1 - up * up));
  if (across <= flat) return sign * up * flat;
  const curved = across * Math.sqrt(1 - across * across) + Math.asin(across) - flat * up - Math.asin(flat);
  return sign * (up * flat + curved / 2);
}

// The area of a view's section at x that is within a building, whose edges are in the view's frame.
function sectionInside(clouds, station, x, edges, height) {
  const { along, centre, wide, tall } = clouds;
  const t = (x - along[station]) / (along[station + 1] - along[station]);
  const z = centre[station] + t * (centre[station + 1] - centre[station]);
  const a = wide[station] + t * (wide[station + 1] - wide[station]);
  const b = tall[station] + t * (tall[station + 1] - tall[station]);
  if (!(a > 0 && b > 0) || z - b >= height) return 0;
  let area = 0;
  for (let e = 0; e < edges.length; e += 4) {
    if (edges[e] <= x === edges[e + 2] <= x) continue;
    const u = (edges[e + 1] + ((edges[e + 3] - edges[e + 1]) * (x - edges[e])) / (edges[e + 2] - edges[e])) / a;
    area += (edges[e + 2] < edges[e] ? 1 : -1) * (quarter(u, (height - z) / b) - quarter(u, -z / b));
  }
  return area * a * b;
}

// The volume of a building in an event's view, as sources/slices.py finds it. `turned` is room.
function volumeInView(clouds, event, footprint, turned) {
  const { along, station_starts: starts } = clouds;
  const view = clouds.view[event];
  const cos = clouds.cos[event];
  const sin = clouds.sin[event];
  const dx = footprint.x - clouds.x[event];
  const dy = footprint.y - clouds.y[event];
  const { edges, radius } = footprint;
  const tip = along[starts[view + 1] - 1];
  if (Math.abs(dy * cos - dx * sin) > clouds.widest[view] + radius) return 0;
  if (dx * cos + dy * sin - radius > tip || dx * cos + dy * sin + radius < along[starts[view]]) return 0;
  let back = Infinity;
  let front = -Infinity;
  for (let k = 0; k < edges.length; k += 2) {
    const east = edges[k] - clouds.x[event];
    const north = edges[k + 1] - clouds.y[event];
    turned[k] = east * cos + north * sin;
    turned[k + 1] = north * cos - east * sin;
    back = Math.min(back, turned[k]);
    front = Math.max(front, turned[k]);
  }
  back = Math.max(back, along[starts[view]]);
  front = Math.min(front, tip);
  const longest = Math.max((front - back) / CLOUD_STEPS, 1e-3);
  let volume = 0;
  for (let x = back, station = starts[view]; x < front; ) {
    while (along[station + 1] <= x) station++;
    const stop = Math.min(x + longest, along[station + 1], front);
    volume += (stop - x) * sectionInside(clouds, station, (x + stop) / 2, turned, footprint.height);
    x = stop;
  }
  return Math.max(volume, 0);
}

function volumeInBody(clouds, body, footprint) {
  let volume = 0;
  for (let prism = clouds.prism_starts[body]; prism < clouds.prism_starts[body + 1]; prism++) {
    const depth = Math.min(clouds.top[prism], footprint.height) - clouds.base[prism];
    if (depth > 0) volume += depth * sharedArea(footprint, shapeAt(clouds.prisms, prism));
  }
  return volume;
}

// Takes those who die in each event's cloud from the share that is `spared`.
function burnInClouds(clouds, footprint, spared) {
  const whole = footprint.area * footprint.height;
  const turned = new Float64Array(footprint.edges.length);
  const bodies = new Float64Array(clouds.prism_starts.length).fill(-1);
  for (let event = 0; event < clouds.view.length; event++) {
    const body = clouds.body[event];
    if (body >= 0 && bodies[body] < 0) bodies[body] = volumeInBody(clouds, body, footprint);
    const inBody = body < 0 ? 0 : bodies[body] / whole;
    const inView = clouds.view[event] < 0 ? 0 : volumeInView(clouds, event, footprint, turned) / whole;
    // A sliver at a view's edge is the least sure, and the building's own walls may turn a jet aside.
    const doubt = inView && clouds.doubt * (inView + SLIVER * Math.sqrt(inView));
    const least = clouds.is_jet[event] ? 0 : inBody + Math.max(inView - doubt, 0);
    spared.most[event] *= 1 - Math.min(least, 1);
    spared.least[event] *= 1 - Math.min(inBody + inView + doubt, 1);
  }
}

// As 0 or 1: whether a flash fire surely reaches it, and whether one may.
function flashFireOn(footprint) {
  return span(...[0, 1].map((k) => Number(sharedArea(footprint, shapeAt(tables.burnt_ground, k)) > 0)));
}
