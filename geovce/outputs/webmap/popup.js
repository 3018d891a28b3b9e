// What a click says: the grids' values there, then each feature under it.

const MOST_OF_A_LAYER = 4;
const FIRST_ROWS = 9;
const popup = L.popup({ minWidth: 330, maxWidth: 330, autoPan: false });

// In one step. Leaflet's own pan glides, so that a press and its release can land on different rows.
function bringPopupIntoView() {
  if (!popup.isOpen()) return;
  const [box, view] = [popup.getElement(), map.getContainer()].map((own) => own.getBoundingClientRect());
  const shift = (first, last, padding) =>
    Math.min(Math.max(box[last] + padding - view[last], 0), box[first] - padding - view[first]);
  const by = [shift("left", "right", 20), shift("top", "bottom", 50)].map(Math.round);
  if (by.some(Boolean)) map.panBy(by, { animate: false });
}

function section(title, rows, properties, ...rest) {
  const lines = rows.map(([name, words]) =>
    make("tr", {}, make("th", {}, name), make("td", {}, words)));
  const table = make("table", {}, ...lines);
  return make("details", properties, make("summary", {}, title), table, ...rest);
}

function position(at, cell) {
  const { west, north, cell: size } = results.grid;
  const rows = [];
  if (cell || results.flat) {
    const metres = cell ? [west + cell[0] * size, north - cell[1] * size] : [at.lng, at.lat];
    rows.push(["East, north", metres.map(Math.round).join(", ")]);
  }
  if (!results.flat) {
    rows.push(["Latitude, longitude", `${at.lat.toFixed(5)}, ${at.wrap().lng.toFixed(5)}`]);
  }
  return rows;
}

function hereSection(at, brief) {
  const cell = alongLatitude(at.lat)(at.lng);
  const rows = [];
  for (const raster of cell ? results.rasters : []) {
    const main = ["overpressure", "risk"].includes(raster.quantity ?? raster.name);
    if (raster.cells && (raster === chosen.theme || (brief ? main : raster.readOut))) {
      const value = decode(raster, codeAt(raster, cell));
      rows.push([raster.reading.title, value === null ? "no value" : worded(value, raster.reading)]);
    }
  }
  if (!brief) {
    const zone = shadedLayer("zones")?.classes.findLast(({ shape }) => touches(shape, at));
    if (zone) rows.push(["Zone", zone.label[chosen.unit]]);
    rows.push(...position(at, cell));
  }
  const title = `At this spot, outdoors${chosen.scenario === null ? "" : ", all scenarios"}`;
  const outside = cell ? [] : [make("p", {}, "This lies outside the grid, so it has no value.")];
  return section(title, rows, { open: true, className: "here" }, ...outside);
}

function featureSection({ layer, row }, open) {
  const rows = Object.entries(layer.fields)
    .map(([field, reading]) => [reading, valueOf(layer, field, row)])
    .filter(([, value]) => value !== null && value !== "")
    .map(([reading, value]) => [reading.title, worded(value, reading)]);
  const rest = rows.length > FIRST_ROWS + 2 ? rows.splice(FIRST_ROWS) : [];
  const more = rest.length ? [section(`${rest.length} more`, rest, { className: "more" })] : [];
  const title = `${layer.noun}: ${layer.names[row]}`;
  return section(title, rows, { open, className: layer.name }, ...more);
}

// A dashed line from a building or a point to the centre of the explosion that governs it.
const pointer = L.layerGroup().addTo(map);
popup.on("remove", () => pointer.clearLayers());

function pointAtGoverning({ layer, row }) {
  if (!layer.fields.overpressure_pa || !layer.fields.source) return;
  const part = layer.fields.part && valueOf(layer, "part", row);
  const from = results.layers.find(({ name }) => name === (part ? "source_parts" : "sources"));
  const found = from?.names.indexOf(part || valueOf(layer, "source", row)) ?? -1;
  if (found < 0) return;
  const ends = [boundsOf(layer, row).getCenter(), boundsOf(from, found).getCenter()];
  const style = { color: "#000000", weight: 2, interactive: false };
  pointer.addLayer(L.polyline(ends, { ...style, dashArray: "6 4" }));
  pointer.addLayer(L.circleMarker(ends[1], { ...style, radius: 9 }));
}

function describe(at, hits = featuresAt(at)) {
  const counts = new Map();
  const listed = hits.filter(({ layer }) =>
    counts.set(layer, (counts.get(layer) ?? 0) + 1).get(layer) <= MOST_OF_A_LAYER);
  const sections = listed.map((hit, k) => featureSection(hit, k === 0));
  const content = make("div", {}, hereSection(at, hits.length > 0), ...sections);
  if (hits.length > listed.length) {
    content.append(make("p", {}, `And ${hits.length - listed.length} more: zoom in to part them.`));
  }
  content.addEventListener("toggle", bringPopupIntoView, true);
  popup.hits = hits;
  Object.assign(content.style, { maxHeight: `${Math.min(520, map.getSize().y - 130)}px`, overflowY: "auto" });
  popup.setLatLng(at).setContent(content).openOn(map);
  bringPopupIntoView();
  pointer.clearLayers();
  if (hits.length) pointAtGoverning(hits[0]);
}
