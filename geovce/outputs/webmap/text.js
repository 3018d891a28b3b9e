// The results, what the reader has chosen, and how values become words.

const results = JSON.parse(document.getElementById("results").textContent);
const chosen = { unit: results.unit, scenario: null, theme: null };

// Every element is made here, from text nodes, so that a name can never become markup.
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function powerOfTen(value, decimals) {
  return value ? value.toExponential(decimals).replace("e+", "e") : "0";
}

function figures(value) {
  const size = Math.abs(value);
  if (value && (size < 1e-3 || size >= 1e9)) return powerOfTen(value, 2);
  if (size >= 100) return Math.round(value).toLocaleString("en-GB");
  return String(Number(value.toPrecision(3)));
}

function worded(value, reading) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "number") return value;
  const negligible = value !== 0 && Math.abs(value) < 1e-9;
  if (reading.unit === "per year" && negligible) return "under 1e-9 per year";
  if (reading.unit === "per year") return `${powerOfTen(value, 2)} per year`;
  const pressure = Object.hasOwn(results.units, reading.unit);
  const unit = pressure ? chosen.unit : reading.unit;
  return `${figures(value / (pressure ? results.units[unit] : reading.size))} ${unit}`.trim();
}

function valueOf(layer, field, row) {
  const column = layer.columns[field];
  return column?.values[column.index ? column.index[row] : row] ?? null;
}
