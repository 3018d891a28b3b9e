// The buildings, the changes made to them, undoing those, and the layer that holds them.

// A building keeps what the run had in `was`, and what it is now in `now`: how far it has been
// moved and turned (degrees clockwise), its type and height, and whether it is there at all.
const buildings = [];
const [undone, done] = [[], []];
let studyLayer;

function addBuilding(feature, was, verdict, sides = null, round = false) {
  const { id, name, occupied } = feature.properties;
  const [east, north] = tables.origin;
  const polygons = polygonsOf(feature.geometry).map((polygon) =>
    polygon.map((ring) => ring.map(([x, y]) => [x - east, y - north])));
  const box = boxOf(polygons.flat(3));
  const centre = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
  const building = { id, title: name || id, occupied, feature, polygons, centre, sides, round, verdict };
  building.radius = Math.hypot(box[2] - box[0], box[3] - box[1]) / 2;
  building.now = building.was = { dx: 0, dy: 0, turn: 0, ...was };
  buildings.push(building);
  return building;
}

function loadBuildings(layer, { type, height, verdict, sides, round }) {
  studyLayer = layer;
  layer.features.forEach((feature, k) =>
    addBuilding(feature, { type: type[k], height: height[k], there: true }, verdict[k], sides?.[k], round?.[k]));
}

// It is not there until a change puts it there, so that undoing that takes it away.
function newBuilding([x, y], { type, length, width, height, occupants }) {
  let number = 1;
  while (buildings.some(({ id }) => id === `new-${number}`)) number++;
  const corners = [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]].map(([u, v]) =>
    [Math.round(x) + (u * length) / 2, Math.round(y) + (v * width) / 2]);
  const ring = corners.map((corner) => corner.map((value, k) => value + tables.origin[k]));
  const properties = { id: `new-${number}`, name: `New building ${number}`, type, height, occupants };
  const feature = { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } };
  const sides = tables.mean_of_walls ? [...edgesOf([[corners]])] : null;
  return addBuilding(feature, { type, height, there: false }, null, sides);
}

const centreOf = ({ centre, now }) => [centre[0] + now.dx, centre[1] + now.dy];
const differs = (one, other) => Object.keys(one).some((key) => one[key] !== other[key]);
const isChanged = ({ was, now }) => (was.there || now.there) && differs(was, now);
const changedBuildings = () => [...new Set(done.map(({ building }) => building))].filter(isChanged);

function placer(building, { dx, dy, turn } = building.now) {
  const [cx, cy] = building.centre;
  const [cos, sin] = [Math.cos, Math.sin].map((own) => own((turn * Math.PI) / 180));
  return ([x, y]) => [cx + dx + (x - cx) * cos + (y - cy) * sin, cy + dy + (y - cy) * cos - (x - cx) * sin];
}

function outlineOf(building, state = building.now) {
  const place = placer(building, state);
  return building.polygons.map((polygon) => polygon.map((ring) => ring.map(place)));
}

// The radius of the least circle round some points, by closing in on its centre.
function boundingRadius(points) {
  let [[x, y], radius] = [points[0], 0];
  for (let step = 1; step <= 3000; step++) {
    const gaps = points.map(([u, v]) => (u - x) ** 2 + (v - y) ** 2);
    const [u, v] = points[gaps.indexOf((radius = Math.max(...gaps)))];
    [x, y] = [x + (u - x) / (step + 1), y + (v - y) / (step + 1)];
  }
  return Math.sqrt(radius);
}

function footprintNow(building) {
  const { now, sides, round } = building;
  const place = placer(building);
  const placed = sides && Float64Array.from(sides, (_, k) =>
    place(sides.slice(k - (k % 2), k - (k % 2) + 2))[k % 2]);
  if (tables.types.find(({ name }) => name === now.type)?.sizes.length > 1) {
    building.wallRadius ??= boundingRadius(building.polygons.flat(2));
  }
  const clearing = 4 / (1 / (now.height || Infinity) + 1 / (building.wallRadius ?? building.radius));
  return footprintOf(edgesOf(outlineOf(building)), now.height || tables.low_building, placed, round, clearing);
}

// Whether it stands otherwise than in the run. Its type makes no difference to a jet.
const hasShifted = ({ was, now }) => isChanged({ was, now: { ...now, type: was.type } });
const jetsLeft = (building) => (building.was.there ? (building.left ??= jetsMet(edgesOf(building.polygons))) : []);

function jetsEntered(building) {
  if (building.entered?.at !== building.now) {
    const jets = building.now.there && hasShifted(building) ? jetsMet(edgesOf(outlineOf(building))) : [];
    building.entered = { at: building.now, jets };
  }
  return building.entered.jets;
}

// The jets that the changes turn or set free, as `estimate` takes them for one building. One that
// is `leaving` is taken to have left its place.
function changedJets(building = null, leaving = building && hasShifted(building)) {
  const rest = changedBuildings().filter((other) => other !== building && hasShifted(other));
  const others = rest.flatMap((other) => [...jetsLeft(other), ...jetsEntered(other)]);
  return { others: [...others, ...(leaving ? jetsLeft(building) : [])], own: building ? jetsEntered(building) : [] };
}

// Records a change that has been made. A run of key presses of one `kind` is undone as one.
function record(building, before, kind = null) {
  if (!differs(before, building.now)) return;
  const last = done.at(-1);
  if (kind && last?.kind === kind && last.building === building && !undone.length) last.after = building.now;
  else done.push({ building, before, after: building.now, kind });
  undone.length = 0;
}

// Undoes the last change, or redoes the last that was undone, and gives its building.
function retrace(back) {
  const change = (back ? done : undone).pop();
  if (!change) return null;
  (back ? undone : done).push(change);
  change.kind = null;
  change.building.now = back ? change.before : change.after;
  return change.building;
}

function changeInWords({ was, now }) {
  if (!now.there) return "removed";
  if (!was.there) return `added, ${now.type}`;
  const distance = Math.hypot(now.dx, now.dy);
  const bearing = (Math.atan2(now.dx, now.dy) * 180) / Math.PI - results.north;
  const way = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][(Math.round(bearing / 45) + 16) % 8];
  return [
    distance && `moved ${figures(distance)} m ${way}`,
    now.turn && `turned ${Math.abs(now.turn)}° ${now.turn > 0 ? "clockwise" : "anticlockwise"}`,
    now.type !== was.type && `now ${now.type}`,
    now.height !== was.height && `now ${figures(now.height)} m high`,
  ].filter(Boolean).join(", ");
}

function featureNow(building) {
  const { feature, was, now } = building;
  if (!isChanged(building)) return feature;
  const properties = { ...feature.properties };
  for (const field of ["type", "height"]) if (now[field] !== was[field]) properties[field] = now[field];
  const polygons = outlineOf(building).map((polygon) => polygon.map((ring) =>
    ring.map((corner) => corner.map((value, k) => Number((value + tables.origin[k]).toFixed(5))))));
  const { type } = feature.geometry;
  return { ...feature, properties, geometry: { type, coordinates: type === "Polygon" ? polygons[0] : polygons } };
}

// Every building, changed or not, a line each.
function layerText() {
  const lines = buildings.filter(({ now }) => now.there).map((own) => JSON.stringify(featureNow(own)));
  const { features: _, ...head } = studyLayer;
  return `${JSON.stringify(head).slice(0, -1)},"features":[\n${lines.join(",\n")}\n]}\n`;
}

function download() {
  const href = URL.createObjectURL(new Blob([layerText()], { type: "application/geo+json" }));
  make("a", { href, download: layout.file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
