// Shades the ground on which the chosen building's centre could stand. It is worked out for the
// view, coarsely and then more finely, a few milliseconds at a time.

const [COARSEST, FINEST] = [32, 4]; // pixels
const SLICE = 12; // ms
const WORST_FIRST = [FAILS, NOT_ASSESSED, TOO_CLOSE, ON_FREQUENCY, PASSES];
const ground = { key: null, overlay: null, work: null, rubOut: null, paused: false };

Object.assign(map.createPane("ground").style, { zIndex: 310, opacity: 0.4, pointerEvents: "none" });

// The squares that hold a release or a region, whose hazard their corners could all miss.
function seatsInView() {
  ground.seats ??= results.layers.filter(({ name }) => ["releases", "regions"].includes(name))
    .flatMap((layer) => layer.shapes.map((_, row) => boundsOf(layer, row).getCenter()));
  const pixels = ground.seats.map((at) => map.latLngToContainerPoint(at));
  return new Set([COARSEST, COARSEST / 2].flatMap((size) =>
    pixels.map(({ x, y }) => `${size} ${Math.floor(x / size) * size} ${Math.floor(y / size) * size}`)));
}

// Keeps the pen within the boundary, unless the building is a neighbour's. It gives the pixels that
// hold that, and the regions and no-build ground, which are `barred`.
function clipToRoom(pen, building, pixelOf) {
  const { boundary, regions, no_build: noBuild } = inTheWay;
  const { width, height } = pen.canvas;
  const trace = (edges, path = new Path2D()) => {
    for (let e = 0; e < edges.length; e += 4) {
      if (edges[e] !== edges[e - 2] || edges[e + 1] !== edges[e - 1]) path.moveTo(...pixelOf(edges[e], edges[e + 1]));
      path.lineTo(...pixelOf(edges[e + 2], edges[e + 3]));
    }
    return path;
  };
  const barred = new Path2D();
  for (const shapes of [regions, noBuild]) shapes?.names.forEach((_, k) => trace(shapeAt(shapes, k), barred));
  const fence = boundary && shapeAt(boundary, 0);
  const fenced = fence && (!building.was.there || holds(fence, ...building.centre));
  if (fenced) pen.clip(trace(fence));
  const corners = [];
  for (let e = 0; fenced && e < fence.length; e += 4) corners.push(...pixelOf(fence[e], fence[e + 1]));
  return { barred, box: fenced ? boxOf(corners) : [0, 0, width, height] };
}

// Each square takes the worst verdict at its corners, and is quartered if they differ.
function* paintGround(building, canvas) {
  const [footprint, { type }, { others }] = [footprintNow(building), building.now, changedJets(building, true)];
  const [cx, cy] = centreOf(building);
  const byRisk = tables.types.find(({ name }) => name === type).sizes[0].criterion !== null;
  const [zoom, corner] = [map.getZoom(), map.getPixelBounds().min];
  const [pen, known, seats] = [canvas.getContext("2d"), new Map(), seatsInView()];
  const rankAt = (x, y, tolerable) => {
    if (!known.has(`${x} ${y}`)) {
      const [east, north] = toSite(map.unproject(corner.add([x, y]), zoom));
      const near = Math.max(Math.abs(east), Math.abs(north)) < layout.reach;
      const there = shifted(footprint, east - cx, north - cy);
      const found = near && estimate(there, type, { others, own: jetsMet(there.edges) }, { tolerable });
      const passes = [PASSES, ON_FREQUENCY].includes(found.worst?.verdict);
      known.set(`${x} ${y}`, WORST_FIRST.indexOf(passes ? found.worst.verdict : found.verdict ?? FAILS));
    }
    return known.get(`${x} ${y}`);
  };
  const pixelOf = (x, y) => Object.values(map.project(toMap([x, y]), zoom).subtract(corner));
  const { barred, box: [left, top, right, bottom] } = clipToRoom(pen, building, pixelOf);
  ground.rubOut = () => {
    pen.globalCompositeOperation = "destination-out";
    pen.fill(barred);
    pen.globalCompositeOperation = "source-over";
  };
  let squares = [];
  for (let y = 0; y < canvas.height; y += COARSEST) {
    for (let x = 0; x < canvas.width; x += COARSEST) {
      if (x + COARSEST > left && x < right && y + COARSEST > top && y < bottom) squares.push([x, y]);
    }
  }
  for (let size = COARSEST; size >= FINEST; size /= 2) {
    const finer = [];
    const corners = [[0, 0], [size, 0], [0, size], [size, size]];
    for (const [x, y, tolerable] of squares) {
      const ranks = [];
      for (const [dx, dy] of corners) {
        yield;
        ranks.push(rankAt(x + dx, y + dy, tolerable));
      }
      const worst = Math.min(...ranks);
      pen.clearRect(x, y, size, size);
      pen.fillStyle = colourOf(WORST_FIRST[worst]);
      if (worst > 1) pen.fillRect(x, y, size, size);
      const doubtful = worst > 0 && !tolerable && seats.has(`${size} ${x} ${y}`);
      const onlyWorstCase = worst >= WORST_FIRST.indexOf(ON_FREQUENCY) && !doubtful;
      if (!doubtful && worst === Math.max(...ranks)) continue;
      // Where the risk must be summed, one halving fewer saves half the time.
      if (size === 2 * FINEST && !onlyWorstCase && byRisk) continue;
      finer.push(...corners.map(([dx, dy]) => [x + dx / 2, y + dy / 2, onlyWorstCase]));
    }
    squares = finer;
  }
}

function continueGround(work) {
  if (work !== ground.work) return;
  const until = performance.now() + SLICE;
  let finished = false;
  while (!finished && !ground.paused && performance.now() < until) finished = work.next().done;
  if (!ground.paused) ground.rubOut?.();
  if (finished) return void byId("ground-key").setAttribute("aria-busy", "false");
  setTimeout(continueGround, ground.paused ? 100 : 0, work);
}

// Starts again if the building's shape, its type or the view has changed. Null clears the shading.
function shadeGround(building) {
  const { turn, type, height } = building?.now ?? {};
  const known = tables.types.some(({ name }) => name === type);
  const key = known
    && JSON.stringify([building.id, turn, type, height, map.getBounds(), keyOfJets(changedJets(building, true).others)]);
  if (key === ground.key) return;
  ground.overlay?.remove();
  Object.assign(ground, { key, overlay: null, work: null });
  byId("ground-key").setAttribute("aria-busy", String(known));
  if (!known) return;
  const canvas = make("canvas", { id: "ground", width: map.getSize().x, height: map.getSize().y });
  ground.overlay = L.svgOverlay(canvas, map.getBounds(), { pane: "ground" }).addTo(map);
  setTimeout(continueGround, 0, (ground.work = paintGround(building, canvas)));
}
