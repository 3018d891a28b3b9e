// A building's estimate in words.

const TOO_CLOSE_COLOUR = "#9aa0a6";
const LEAST_RISK = 1e-9; // per year
const READINGS = {
  pressure: { unit: "mbar" },
  flux: { unit: "kW/m²", size: 1e3 },
  share: { unit: "%", size: 0.01 },
  risk: { unit: "per year" },
};
const DECIDES = {
  share: "the worst blast",
  radiation: "the radiation",
  flashFire: "a flash fire's reach",
  flame: "a flame's reach",
  designShare: "the design wave",
  risk: "the risk",
};
let inTheWay;

const colourOf = (verdict) => layout.colours[verdict] ?? TOO_CLOSE_COLOUR;
const few = (names) => names.slice(0, 3).join(", ") + (names.length > 3 ? " and more" : "");
const jetNames = (met) => few([...new Set(met.map(({ jet }) => jet.name))]);

// One value where that is good to the margin, and otherwise both ends.
function spanInWords(figure, reading, least = 0) {
  const { low, high } = figure;
  if (!high) return worded(0, reading);
  if (high === Infinity) return low > least ? `over ${worded(low, reading)}` : "not known";
  if (high <= least) return `under ${worded(least, reading)}`;
  if (isSharp(figure)) return `≈ ${worded(middleOf(figure), reading)}`;
  if (low <= least) return `under ${worded(high, reading)}`;
  return `${worded(low, reading).split(" ")[0]} to ${worded(high, reading)}`;
}

// The estimate for a building as it is now; or only a verdict, and why there is no more.
function assess(building) {
  const footprint = footprintNow(building);
  const refuse = (why) => ({ verdict: NOT_ASSESSED, why, footprint });
  if (Math.max(Math.abs(footprint.x), Math.abs(footprint.y)) > layout.reach) {
    return refuse("It is too far from the site for an estimate.");
  }
  if (!tables.types.some(({ name }) => name === building.now.type)) {
    return refuse("Its type is not known. Choose one.");
  }
  const found = { ...estimate(footprint, building.now.type, changedJets(building)), footprint };
  return building.occupied === false ? { ...found, verdict: NOT_ASSESSED, why: "It is not occupied." } : found;
}

function whyInWords({ why, verdict, best, worst, type }) {
  const listed = (names) => names.map((name) => DECIDES[name]).join(", ");
  const beyond = Object.keys(best.beyond).filter((name) => best.beyond[name]);
  const yearly = (name) => name === "designShare" || name === "risk";
  if (why) return why;
  if (verdict === TOO_CLOSE) {
    const open = Object.keys(worst.beyond).filter((name) => worst.beyond[name] && !best.beyond[name]);
    return `Between “${best.verdict}” and “${worst.verdict}”, by ${listed(open)}. Only a run can tell.`;
  }
  if (verdict === PASSES) return "It withstands the worst case.";
  if (verdict === FAILS) return `By ${listed(type.criterion === null ? beyond : beyond.filter(yearly))}.`;
  const rare = verdict === ON_FREQUENCY ? "but that is rare enough" : "and how often is not known";
  return `It does not withstand the worst case (${listed(beyond)}), ${rare}.`;
}

function figureRows({ loads, type, best, worst }) {
  const { pressure, flux, share, risk } = READINGS;
  const limit = type.byImpulse ? "" : worded(type.limit.values[0], pressure);
  const reaches = ({ low, high }) => (low ? "reaches it" : high ? "may reach it" : "no");
  const byRisk = type.criterion !== null;
  const rows = [
    ["overpressure", "Worst blast", spanInWords(loads.overpressure, pressure), limit, !type.byImpulse && "share"],
    type.byImpulse && ["share", "Of its limit", spanInWords(loads.share, share), "100 %", "share"],
    tables.fires && ["radiation", "Radiation", spanInWords(loads.radiation, flux, 1.2 * tables.fires.faintest),
      worded(type.radiation_limit, flux), "radiation"],
    ["flash-fire", "Flash fire", reaches(loads.flashFire), "", "flashFire"],
    tables.fires && ["flame", "Flame", reaches(loads.flame), "", "flame"],
    loads.risk && ["design-load", "Design load", spanInWords(loads.designLoad, pressure), byRisk ? limit : "",
      !type.byImpulse && "designShare"],
    byRisk && type.byImpulse
      && ["design-share", "Of its limit", spanInWords(loads.designShare, share), "100 %", "designShare"],
    loads.risk && ["risk", "Risk per year", spanInWords(loads.risk, risk, LEAST_RISK).replace(" per year", ""),
      byRisk ? powerOfTen(type.criterion, 1) : "", "risk"],
  ];
  return rows.filter(Boolean).map(([name, title, value, allowed, test]) => {
    const state = best.beyond[test] ? "beyond" : worst.beyond[test] ? "close" : "";
    const cells = [make("td", { id: `estimate-${name}` }, value), make("td", {}, allowed)];
    return make("tr", { className: state }, make("th", {}, title), ...cells);
  });
}

// Why it may not stand where it is, whatever its verdict.
function misplacements(building, footprint) {
  const under = (shapes) => shapes?.names.filter((_, k) => sharedArea(footprint, shapeAt(shapes, k)) > 0.5) ?? [];
  const neighbours = buildings.filter((other) => {
    const [x, y] = centreOf(other);
    if (other === building || !other.now.there) return false;
    if (Math.hypot(x - footprint.x, y - footprint.y) > other.radius + footprint.radius) return false;
    return sharedArea(footprint, edgesOf(outlineOf(other))) > 0.5;
  });
  const overlaps = [...under(inTheWay.regions), ...neighbours.map(({ title }) => title)];
  const { boundary } = inTheWay;
  const outside = boundary && sharedArea(footprint, shapeAt(boundary, 0)) < footprint.area - 0.5;
  return [
    overlaps.length && `It overlaps ${few(overlaps)}.`,
    under(inTheWay.no_build).length && "It is on ground where nothing may be built.",
    outside && "It is not within the boundary.",
  ].filter(Boolean);
}

// What the figures do not show: where it may not stand, and what only a run can follow.
function cautionsFor(building, { footprint, loads }) {
  const jets = Object.values(changedJets(building)).flat();
  const shown = loads && [loads.overpressure, loads.designLoad,
    loads.radiation.high > 1.2 * tables.fires?.faintest && loads.radiation,
    loads.risk?.high > LEAST_RISK && loads.risk];
  const changed = isChanged(building);
  return [
    shown?.some((figure) => figure && !isSharp(figure))
      && "A range is given where the estimate is not good to 10 %.",
    ...(changed ? misplacements(building, footprint) : []),
    changed && building.feature.properties.movable === false && "The study marks it as not movable.",
    jets.length && `The changes may turn or free the jet from ${jetNames(jets)}. The ranges allow for that.`,
    tables.untabulated.length && `The estimate leaves out ${few(tables.untabulated)}.`,
  ].filter(Boolean);
}

function jetCaution(met) {
  return met.length
    ? `These may turn or free the jet from ${jetNames(met)}, and so change the verdict of a building that has not `
      + "moved. Its colour is still the run's: choose it for its estimate."
    : "";
}

function showEstimate(building, found) {
  const badge = byId("estimate-verdict");
  badge.textContent = found.verdict;
  badge.style.borderColor = colourOf(found.verdict);
  byId("estimate-run").textContent = building.verdict ? `In the run: ${building.verdict}.` : "";
  byId("estimate-why").textContent = found.loads ? whyInWords(found) : found.why;
  byId("estimate-figures").replaceChildren(...(found.loads ? figureRows(found) : []));
  byId("estimate-cautions").replaceChildren(...cautionsFor(building, found).map((text) => make("li", {}, text)));
}
