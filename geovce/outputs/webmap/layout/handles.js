// Draws the changed buildings, and moves and turns the chosen one by pointer and by keyboard.

const [STEP, LONG_STEP] = [1, 10]; // m
const [TURN, LONG_TURN] = [5, 15]; // degrees
const STILL = 3; // pixels that a pointer may wander in a click
const ARROWS = { ArrowUp: [0, 1], ArrowDown: [0, -1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
const TURNS = { "[": -TURN, "]": TURN, "{": -LONG_TURN, "}": LONG_TURN, r: TURN, R: -TURN };
const GHOST = { fillOpacity: 0, color: "#777777", weight: 1, dashArray: "3 3" };

map.createPane("changed").style.zIndex = 450;
const changedRenderer = L.svg({ pane: "changed" });
const editor = { on: false, chosen: null, drag: null, frame: null };

function handle(id, sign, label) {
  const html = make("button", { id, type: "button", title: label, ariaLabel: label }, sign);
  const icon = L.divIcon({ html, className: "handle", iconSize: [0, 0] });
  return L.marker([0, 0], { icon, keyboard: false, interactive: false });
}
const handles = {
  move: handle("move-handle", "✥", "Drag, or press the arrow keys, to move the building"),
  turn: handle("turn-handle", "↻", "Drag, or press [ and ], to turn the building"),
};
const verdictTag = make("span", { id: "verdict-tag" });
const tagMarker = L.marker([0, 0], {
  icon: L.divIcon({ html: verdictTag, className: "handle", iconSize: [0, 0] }),
  keyboard: false,
  interactive: false,
});

// The run's own drawing of a changed building is left as a dashed outline, with no name.
function fadeOriginal(building, faded) {
  const layer = results.layers.find(({ name }) => name === "buildings");
  const row = building.was.there && faded !== Boolean(building.faded)
    ? layer.names.findIndex((_, k) => valueOf(layer, "id", k) === building.id) : -1;
  building.faded = faded;
  if (row < 0) return;
  building.label ??= layer.labels[row];
  const marked = layer.marked.find((own) => own.rows.includes(row))?.style;
  layer.labels[row] = faded ? "" : building.label;
  drawLabels();
  pathOf(layer, row).setStyle(faded ? GHOST : { dashArray: null, ...layer.style, ...marked });
}

// The name of a changed building goes with it.
function drawName(building, shown) {
  if (!shown) return void building.nameTag?.remove();
  const html = make("span", {}, building.label || building.title);
  const icon = L.divIcon({ html, className: "tag changed", iconSize: [0, 0], iconAnchor: [0, -9] });
  building.nameTag ??= L.marker([0, 0], { icon, interactive: false, keyboard: false });
  const bounds = L.latLngBounds(outlineOf(building).flat(2).map(toMap));
  building.nameTag.setLatLng([bounds.getSouth(), bounds.getCenter().lng]).addTo(map);
}

function drawBuilding(building) {
  const [chosen, changed] = [building === editor.chosen, isChanged(building)];
  fadeOriginal(building, changed);
  drawName(building, changed && building.now.there);
  if (!building.now.there || !(chosen || changed)) return void building.path?.remove();
  building.path ??= L.polygon([], { renderer: changedRenderer, interactive: false, fillOpacity: 0.95 });
  building.path.setLatLngs(outlineOf(building).map((polygon) => polygon.map((ring) => ring.map(toMap))));
  const fillColor = colourOf(changed ? building.found.verdict : building.verdict);
  building.path.setStyle({ fillColor, color: "#0072b2", weight: chosen ? 3 : 1.5 }).addTo(map);
}

// The turning handle stands clear of the building, on the side that was north.
function drawHandles() {
  const building = editor.chosen;
  if (!building) return [handles.move, handles.turn, tagMarker].forEach((own) => own.remove());
  const pixelOf = (point) => map.project(toMap(placer(building)(point)));
  const [cx, cy] = building.centre;
  const centre = pixelOf([cx, cy]);
  const arm = pixelOf([cx, cy + building.radius]).subtract(centre);
  const length = Math.hypot(arm.x, arm.y);
  const clear = Math.max(length + 18, 44);
  handles.move.setLatLng(map.unproject(centre)).addTo(map);
  handles.turn.setLatLng(map.unproject(centre.add(arm.multiplyBy(clear / length)))).addTo(map);
  const below = arm.y > 0.5 * length ? -clear - 10 : clear - 8;
  tagMarker.setLatLng(map.unproject(centre.add([0, below]))).addTo(map);
  verdictTag.textContent = isChanged(building) ? `${building.found.verdict}\n(estimate)` : building.verdict;
  verdictTag.style.borderColor = colourOf(isChanged(building) ? building.found.verdict : building.verdict);
}

function buildingAt([x, y]) {
  return buildings.findLast((building) => {
    const [cx, cy] = centreOf(building);
    return building.now.there && Math.hypot(x - cx, y - cy) <= building.radius
      && holds(edgesOf(outlineOf(building)), x, y);
  });
}

const pointerAt = (event) => toSite(map.mouseEventToLatLng(event));
const wrapped = (degrees) => degrees - 360 * Math.ceil(degrees / 360 - 0.5);
const toDecimetre = (metres) => Math.round(metres * 10) / 10;

function grab(event) {
  if (editor.drag && !event.isPrimary) return;
  editor.grabbed = false;
  if (!editor.on || event.button || !event.isPrimary) return;
  if (event.target.closest(".leaflet-control, .leaflet-popup")) return;
  const [at, held] = [pointerAt(event), event.target.closest(".handle button")];
  const building = held ? editor.chosen : buildingAt(at);
  if (!building) return;
  editor.grabbed = true;
  const start = [event.clientX, event.clientY];
  editor.drag = { building, at, start, before: building.now, turning: held?.id === "turn-handle" };
  ground.paused = true;
  map.closePopup().getContainer().setPointerCapture(event.pointerId);
  choose(building);
}

function follow(event) {
  if (!editor.drag || !event.isPrimary) return;
  const { building, at, start, before, turning } = editor.drag;
  editor.drag.moved ||= Math.hypot(event.clientX - start[0], event.clientY - start[1]) > STILL;
  if (!editor.drag.moved) return;
  const [[x, y], [cx, cy]] = [pointerAt(event), centreOf(building)];
  const swept = ((Math.atan2(x - cx, y - cy) - Math.atan2(at[0] - cx, at[1] - cy)) * 180) / Math.PI;
  building.now = turning
    ? { ...before, turn: wrapped(Math.round(before.turn + swept)) }
    : { ...before, dx: toDecimetre(before.dx + x - at[0]), dy: toDecimetre(before.dy + y - at[1]) };
  editor.frame ??= requestAnimationFrame(() => {
    editor.frame = null;
    if (editor.drag) redraw(building);
  });
}

function release(event, keep = event.type === "pointerup") {
  if (!editor.drag || event.isPrimary === false) return;
  const { building, before } = editor.drag;
  [editor.drag, ground.paused] = [null, false];
  if (!keep) building.now = before;
  record(building, before);
  settle(building);
  byId("move-handle").focus({ preventScroll: true });
}

function nudge(dx, dy) {
  const { now } = editor.chosen;
  change({ dx: toDecimetre(now.dx + dx), dy: toDecimetre(now.dy + dy) }, "nudge");
  map.panInside(toMap(centreOf(editor.chosen)), { padding: [50, 50], animate: false });
}

const turnBy = (degrees) => change({ turn: wrapped(editor.chosen.now.turn + degrees) }, "turn");

function pressKey(event) {
  if (!editor.on || event.target.closest("input, textarea")) return;
  const { key, shiftKey } = event;
  const command = (event.ctrlKey && !event.altKey) || event.metaKey;
  const acts = editor.chosen && !command && !editor.drag && !event.target.closest("select");
  if (key === "Escape" && editor.drag) release(event, false);
  else if (command && /^[zy]$/i.test(key) && !editor.drag) stepBack(/z/i.test(key) && !shiftKey);
  else if (acts && ARROWS[key]) nudge(...ARROWS[key].map((way) => way * (shiftKey ? LONG_STEP : STEP)));
  else if (acts && TURNS[key]) turnBy(TURNS[key]);
  else if (acts && key === "Delete") change({ there: false });
  else if (acts && key === "Escape") choose(null);
  else return;
  event.preventDefault();
  event.stopPropagation();
}

// Listening as events go down to the map, so that one which takes a building neither pans it nor
// opens a popup.
function listenForEdits() {
  const container = map.getContainer();
  container.addEventListener("pointerdown", grab, true);
  container.addEventListener("pointermove", follow, true);
  for (const type of ["pointerup", "pointercancel"]) container.addEventListener(type, release, true);
  for (const type of ["pointerdown", "mousedown", "touchstart", "click", "dblclick"]) {
    container.addEventListener(type, (event) => editor.grabbed && event.stopPropagation(), true);
  }
  document.addEventListener("keydown", pressKey, true);
}
