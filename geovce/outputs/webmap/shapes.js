// Draws the chosen theme, the layers and their labels, and finds what lies under a click.

const SHADE = 0.6;
const REACH = 7; // pixels within which a click takes a point or a line
const MOST_LABELS = 80;
const FEW = 12; // in a larger layer, a bare id is written only when zoomed well in

// The areas are opaque in a translucent pane, so that nested ones keep the legend's colours.
map.createPane("basemap").style.zIndex = 210;
Object.assign(map.createPane("shading").style, { zIndex: 300, opacity: SHADE });
const shadingCanvas = L.canvas({ pane: "shading" });
const [shading, features, labels] = [1, 2, 3].map(() => L.layerGroup().addTo(map));
const labelledLayers = ["buildings", "developments", "points", "regions"].flatMap((name) =>
  results.layers.filter((layer) => layer.name === name));
const latLng = ([x, y]) => L.latLng(y, x);

function drawn(shape, style) {
  const options = { ...style, interactive: false, smoothFactor: 0.55 };
  return L.geoJSON(shape, { ...options, pointToLayer: (_, at) => L.circleMarker(at, options) });
}

function shadedLayer(name) {
  return results.shaded.find((layer) => layer.name === name);
}

function shownClasses() {
  if (chosen.scenario === null) return chosen.theme?.classes ?? [];
  return shadedLayer("scenario_contours").classes.filter((own) => own.scenario === chosen.scenario);
}

function drawTheme() {
  shading.clearLayers();
  if (chosen.theme?.cells) {
    const zooms = { minZoom: map.getMinZoom(), maxZoom: map.getMaxZoom() };
    shading.addLayer(new PaintedGrid({ raster: chosen.theme, pane: "shading", ...zooms }));
    return;
  }
  for (const { shape, colour, line } of shownClasses()) {
    const style = { color: line, weight: 1.5, fillColor: colour, fillOpacity: 1 };
    shading.addLayer(drawn(shape, { ...style, renderer: shadingCanvas }));
  }
  // A zone may lie wholly under one of higher rank, so the outlines go over them all.
  for (const { shape, line } of chosen.theme?.name === "zones" ? shownClasses() : []) {
    shading.addLayer(drawn(shape, { color: line, weight: 1.5, fill: false, renderer: shadingCanvas }));
  }
}

function shownRows(layer) {
  if (!layer.on) return [];
  const rows = [...layer.shapes.keys()].filter((row) => layer.shapes[row]);
  if (chosen.scenario === null || !["sources", "source_parts", "clouds"].includes(layer.name)) return rows;
  return rows.filter((row) => valueOf(layer, "scenario", row) === chosen.scenario);
}

function pathOf(layer, row) {
  const marked = layer.marked.find((own) => own.rows.includes(row))?.style;
  layer.paths ??= [];
  return (layer.paths[row] ??= drawn(layer.shapes[row], { ...layer.style, ...marked }));
}

function boundsOf(layer, row) {
  layer.bounds ??= [];
  return (layer.bounds[row] ??= pathOf(layer, row).getBounds());
}

function drawFeatures() {
  features.clearLayers();
  for (const layer of results.layers) {
    for (const row of shownRows(layer)) features.addLayer(pathOf(layer, row));
  }
}

function pixelsOf(bounds) {
  return L.bounds([bounds.getNorthWest(), bounds.getSouthEast()].map((at) => map.latLngToLayerPoint(at)));
}

// Among planning zones the verdicts' colours would read as zones, so those buildings go grey.
function colourBuildings() {
  const layer = results.layers.find((own) => own.urgent);
  if (!layer) return;
  const grey = chosen.scenario === null && chosen.theme?.name === "zones";
  for (const { rows, style, verdict } of layer.marked) {
    const fillColor = (grey ? layer.style : style).fillColor;
    if (verdict) rows.forEach((row) => pathOf(layer, row).setStyle({ fillColor }));
  }
  byId(`marked-${layer.name}`).style.display = grey ? "none" : "";
}

// First the buildings that need attention, then the levels, then names from the most exposed down.
// A label that would cover another is dropped.
function drawLabels() {
  const taken = [];
  const view = map.getBounds();
  const write = (text, at, className, drop, aside = 0, avoid = []) => {
    if (!text || !view.contains(at) || taken.length >= MOST_LABELS) return false;
    const centre = map.latLngToLayerPoint(at).add([aside, drop]);
    const half = L.point(3.4 * text.length + 5, 8);
    const box = L.bounds(centre.subtract(half), centre.add(half));
    if ([...taken, ...avoid].some((other) => other.intersects(box))) return false;
    taken.push(box);
    const html = make("span", {}, text);
    const icon = L.divIcon({ html, className, iconSize: [0, 0], iconAnchor: [-aside, -drop] });
    labels.addLayer(L.marker(at, { icon, interactive: false, keyboard: false }));
    return true;
  };
  labels.clearLayers();
  const judged = [];
  for (const layer of labelledLayers.filter((own) => own.on && own.urgent)) {
    const rows = layer.urgent.filter((row) => layer.shapes[row]);
    const boxes = rows.map((row) => pixelsOf(boundsOf(layer, row)));
    judged.push(...boxes);
    rows.forEach((row, k) => {
      const [name, at, size] = [layer.labels[row], boundsOf(layer, row).getCenter(), boxes[k].getSize()];
      const className = valueOf(layer, "verdict", row) === "fails" ? "tag fails" : "tag";
      const [drop, aside] = [size.y / 2 + 9, size.x / 2 + 3.4 * name.length + 7];
      const sides = [[drop, 0], [-drop, 0], [0, aside], [0, -aside]];
      // Clear of the other buildings if it can be, lest it be taken for theirs.
      [boxes, []].some((avoid) => sides.some((side) => write(name, at, className, ...side, avoid)));
    });
  }
  for (const { tag, at } of shownClasses()) {
    // On a building, a level would be read as that building's load.
    if (tag) write(tag[chosen.unit], latLng(at), "tag level", 0, 0, judged);
  }
  for (const layer of labelledLayers) {
    for (const row of shownRows(layer)) {
      const name = layer.labels?.[row] ?? layer.names[row];
      if (!name || layer.urgent?.includes(row)) continue;
      const bounds = boundsOf(layer, row);
      const size = pixelsOf(bounds).getSize();
      const oneOfMany = layer.names.length > FEW && layer.names[row] === valueOf(layer, "id", row);
      const room = oneOfMany ? Math.max(4 * name.length, 30) : 0.8 * name.length;
      if (layer.name === "regions") {
        const fits = size.x > 7 * name.length && size.y > 18;
        const drop = fits ? 0 : size.y / 2 + 8;
        if (size.x > Math.max(6 * name.length, 30)) write(name, bounds.getCenter(), "tag", drop);
      } else if (layer.name === "points" || Math.max(size.x, size.y) > room) {
        write(name, bounds.getCenter(), "tag", size.y / 2 + (size.y ? 8 : 13));
      }
    }
  }
}

function crossings(ring, { lng, lat }) {
  let count = 0;
  for (let k = 1; k < ring.length; k++) {
    const [[x0, y0], [x1, y1]] = [ring[k - 1], ring[k]];
    if (y0 > lat !== y1 > lat && lng < x0 + ((lat - y0) * (x1 - x0)) / (y1 - y0)) count++;
  }
  return count;
}

function touches(shape, at) {
  if (shape.geometries) return shape.geometries.some((part) => touches(part, at));
  const parts = shape.type.startsWith("Multi") ? shape.coordinates : [shape.coordinates];
  if (shape.type.endsWith("Polygon")) {
    return parts.flat().reduce((sum, ring) => sum + crossings(ring, at), 0) % 2 === 1;
  }
  const click = map.latLngToLayerPoint(at);
  return parts.some((part) => {
    const line = shape.type.endsWith("Point") ? [part, part] : part;
    const ends = line.map((corner) => map.latLngToLayerPoint(latLng(corner)));
    const near = (end, k) => L.LineUtil.pointToSegmentDistance(click, ends[k], end) <= REACH;
    return ends.slice(1).some(near);
  });
}

// The features at a place, from the top of the map down.
function featuresAt(at) {
  return results.layers.filter((layer) => layer.noun).reverse().flatMap((layer) =>
    shownRows(layer).filter((row) => touches(layer.shapes[row], at)).map((row) => ({ layer, row })));
}
