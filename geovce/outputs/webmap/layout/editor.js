// The panel in which the layout is changed.

const MOST_LISTED = 2000; // buildings; any other is listed once it has been chosen on the map

// While a building moves: its figures and its outline.
function redraw(building) {
  if (building.now.there) building.found = assess(building);
  drawBuilding(building);
  if (building === editor.chosen) showEstimate(building, building.found);
  drawHandles();
}

// Once a change is made: all the rest.
function settle(building) {
  const { chosen } = editor;
  const jets = keyOfJets(changedJets().others);
  const others = jets === (editor.jets ?? "") ? [] : changedBuildings();
  editor.jets = jets;
  new Set([chosen, building, ...others].filter(Boolean)).forEach(redraw);
  drawHandles();
  byId("chosen").hidden = !chosen;
  if (chosen) {
    chosen.option ??= byId("building").appendChild(new Option(chosen.title, chosen.id));
    byId("building-type").value = chosen.now.type;
    byId("building-height").value = chosen.now.height ? Number(chosen.now.height.toFixed(2)) : "";
    byId("put-back").disabled = !chosen.was.there || !isChanged(chosen);
  }
  if (building?.option) building.option.hidden = building.option.disabled = !building.now.there;
  byId("building").value = chosen?.id ?? "";
  listChanges();
  shadeGround(chosen);
}

function choose(building) {
  const before = editor.chosen;
  editor.chosen = building?.now.there ? building : null;
  if (before) drawBuilding(before);
  settle(building);
}

function change(values, kind = null, building = editor.chosen) {
  const before = building.now;
  building.now = { ...before, ...values };
  record(building, before, kind);
  choose(building);
}

function stepBack(back) {
  const building = retrace(back);
  if (building) choose(building);
}

function goTo(building) {
  if (building?.now.there) map.panInside(toMap(centreOf(building)), { padding: [80, 80], animate: false });
  choose(building);
}

function listChanges() {
  const changed = changedBuildings();
  byId("changes").replaceChildren(...changed.map((building) => {
    const name = make("button", { className: "link", onclick: () => goTo(building) }, building.title);
    const verdicts = [building.verdict, `${building.found?.verdict} (estimate)`].filter(Boolean).join(" → ");
    if (!building.now.there) return make("li", {}, name, `: ${changeInWords(building)}`);
    const faults = misplacements(building, footprintNow(building)).join(" ");
    return make("li", {}, name, `: ${changeInWords(building)}; ${verdicts}. `, make("strong", {}, faults));
  }));
  byId("changes-caution").textContent = jetCaution(changedJets().others);
  byId("no-changes").hidden = changed.length > 0;
  byId("download").disabled = !changed.length;
  byId("undo").disabled = !done.length;
  byId("redo").disabled = !undone.length;
  editor.unsaved = changed.length > 0 && JSON.stringify(changed.map(({ now }) => now)) !== editor.saved;
}

function addNew(event) {
  event.preventDefault();
  const sizes = ["length", "width", "height", "occupants"]
    .map((name) => [name, byId(`new-${name}`).valueAsNumber]);
  const given = { type: byId("new-type").value, ...Object.fromEntries(sizes) };
  change({ there: true }, null, newBuilding(toSite(map.getCenter()), given));
  byId("move-handle").focus({ preventScroll: true });
  byId("chosen").scrollIntoView({ block: "nearest" });
}

function fillEditor() {
  for (const building of buildings.slice(0, MOST_LISTED)) {
    building.option = byId("building").appendChild(new Option(building.title, building.id));
  }
  for (const list of ["building-type", "new-type"]) {
    byId(list).append(...tables.types.map(({ name, portable }) =>
      new Option(portable ? `${name} (portable)` : name, name)));
  }
  const verdicts = tables.types.some(({ sizes }) => sizes[0].criterion)
    ? [PASSES, ON_FREQUENCY, TOO_CLOSE] : [PASSES, TOO_CLOSE];
  byId("ground-key").append(...verdicts.map((verdict) =>
    make("li", {}, swatch({ fillColor: colourOf(verdict), fillOpacity: 0.4, color: "#bbbbbb", weight: 1 }),
      verdict === ON_FREQUENCY ? `${verdict}, at least` : verdict)));
  byId("entry").textContent = layout.entry;
  byId("layer-cautions").textContent = layout.cautions.join(" ");
}

function listenToPanel() {
  byId("building").onchange = ({ target }) => goTo(buildings.find(({ id }) => id === target.value));
  byId("building-type").onchange = ({ target }) => change({ type: target.value });
  byId("building-height").onchange = ({ target }) =>
    (target.value && target.reportValidity() ? change({ height: target.valueAsNumber }) : settle(null));
  byId("turn-left").onclick = () => turnBy(-LONG_TURN);
  byId("turn-right").onclick = () => turnBy(LONG_TURN);
  byId("put-back").onclick = () => change(editor.chosen.was);
  byId("remove").onclick = () => change({ there: false });
  byId("undo").onclick = () => stepBack(true);
  byId("redo").onclick = () => stepBack(false);
  byId("new").onsubmit = addNew;
  byId("download").onclick = () => {
    download();
    editor.saved = JSON.stringify(changedBuildings().map(({ now }) => now));
    listChanges();
  };
  byId("units").addEventListener("change", () => editor.chosen && redraw(editor.chosen));
  map.on("moveend", () => {
    drawHandles();
    if (!editor.drag) shadeGround(editor.chosen);
  });
  window.addEventListener("beforeunload", (event) => editor.unsaved && event.preventDefault());
}

async function loadEditor() {
  let layer, known;
  [tables, layer, known, inTheWay] =
    await unpacked([layout.tables, layout.layer, layout.known, layout.in_the_way]);
  prepareTables();
  loadBuildings(layer, known);
  fillEditor();
  listenToPanel();
  listenForEdits();
  // For scripts and tests: the estimate for a GeoJSON polygon in the study's coordinates, and the
  // loads on a building as the layout now is.
  map.estimate = (geometry, type, height) => {
    const sides = tables.mean_of_walls ? [] : null;
    const building = addBuilding({ properties: {}, geometry }, { type, height, there: false }, null, sides);
    buildings.pop();
    building.sides &&= [...edgesOf(building.polygons)];
    const { loads, verdict, best, worst } = assess(building);
    return { loads, verdict, best: best?.verdict, worst: worst?.verdict };
  };
  map.estimateOf = (name) => assess(buildings.find(({ id }) => id === name)).loads;
}

function showTheme(name) {
  byId("theme").value = name;
  byId("theme").dispatchEvent(new Event("change"));
}

// The tables are unpacked only when they are first wanted. Contours would hide the shading.
async function toggleEditor() {
  const button = byId("edit");
  try {
    button.disabled = true;
    await (editor.loading ??= loadEditor());
  } catch (error) {
    return void (button.textContent = `This browser could not unpack the estimates (${error}).`);
  }
  editor.on = !editor.on;
  Object.assign(button, { disabled: false, ariaExpanded: String(editor.on) });
  button.textContent = editor.on ? "Stop changing the layout" : "Change the layout";
  button.focus();
  byId("editor").hidden = !editor.on;
  if (editor.on) editor.theme = byId("theme").value;
  if (editor.on || !byId("theme").value) showTheme(editor.on ? "" : editor.theme);
  choose(null);
  button.scrollIntoView({ block: window.innerWidth > 640 ? "nearest" : "start" });
}

function offerLayout() {
  Object.assign(byId("edit"), { hidden: false, onclick: toggleEditor });
}
