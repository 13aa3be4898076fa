"use strict";
// Names and titles are the user's own text, so they only ever go in as text, never as markup.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const titles = new Map(data.titles);
const LEVELS = [["#009E73", "7 4"], ["#E69F00", "2 3"]];
const [LEFT, RIGHT, TOP, BOTTOM] = [56, 362, 10, 236];
const MEAN = 2;
let wantedBeta = data.beta;
let offered = [];

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

const number = (value) =>
  value === null ? "–" : value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

// As in the report: 0 and 100 only where every replicate agreed, and a half goes to the even side.
function percent(share) {
  if (share > 0 && share < 0.005) return "<1";
  if (share >= 0.995 && share < 1) return ">99";
  const nearest = Math.round(100 * share);
  return String(nearest - (nearest - 100 * share === 0.5 ? nearest % 2 : 0));
}

function ticks(low, high) {
  const rough = (high - low) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => each >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

// Clears a chart, draws its axes, and gives the functions that draw on it.
function chart(id, firstYear, top) {
  const svg = byId(id), lastYear = Math.max(data.years.at(-1), firstYear + 1);
  const x = (year) => LEFT + ((RIGHT - LEFT) * (year - firstYear)) / (lastYear - firstYear);
  const y = (value) => BOTTOM - ((BOTTOM - TOP) * value) / top;
  const points = (years, values) => years.flatMap((year, i) => (values[i] === null ? [] : [`${x(year)},${y(values[i])}`]));
  svg.replaceChildren();
  for (const value of ticks(0, top)) {
    add(svg, "line", { x1: LEFT, x2: RIGHT, y1: y(value), y2: y(value), stroke: value ? "#e2e2e2" : "#1a1a1a" });
    add(svg, "text", { x: LEFT - 6, y: y(value) + 4, "text-anchor": "end" }, number(value));
  }
  for (const year of ticks(firstYear, lastYear).filter(Number.isInteger)) {
    add(svg, "text", { x: x(year), y: BOTTOM + 17, "text-anchor": "middle" }, year);
  }
  return {
    line: (years, values, stroke, dash = "none") =>
      add(svg, "polyline", { points: points(years, values).join(" "), fill: "none", stroke, "stroke-width": 2, "stroke-dasharray": dash }),
    band: (low, high) =>
      add(svg, "polygon", { points: [...points(data.years, low), ...points(data.years, high).reverse()].join(" "), fill: "#0072B2", opacity: 0.15 }),
  };
}

function fan(name, run, levels = []) {
  // The scale is that of every β on offer, so that moving β moves the fan and not the axis.
  const seen = [...offered.flatMap((each) => each[name].at(-1)), ...data.past[name], ...levels];
  const top = 1.05 * seen.reduce((most, value) => Math.max(most, value ?? 0), 0) || 1;
  const first = data.past.years[0] ?? data.years[0], draw = chart(name, first, top);
  draw.band(run[name][0], run[name][4]);
  draw.band(run[name][1], run[name][3]);
  draw.line(data.past.years, data.past[name], "#1a1a1a");
  draw.line(data.years, run[name][MEAN], "#0072B2");
  levels.forEach((level, i) => draw.line([first, data.years.at(-1)], [level, level], ...LEVELS[i]));
}

function show(run) {
  byId("beta-shown").textContent = run.betaLabel;
  byId("beta").setAttribute("aria-valuetext", run.betaLabel);
  byId("abc").textContent = run.abc;
  byId("detail").textContent = run.detail;
  byId("doubted").hidden = !data.doubted.includes(run.scenario);
  fan("ssb", run, run.levels);
  fan("catch", run);
  const draw = chart("chances", data.years[0], 100);
  run.chances.forEach((shares, i) => {
    byId(`goal-${i}`).textContent = percent(shares[data.years.indexOf(data.goalYear)]);
    draw.line(data.years, shares.map((share) => 100 * share), ...LEVELS[i]);
  });
  byId("sources").replaceChildren();
  for (const name of run.sources) {
    add(byId("sources"), "a", { href: `tables/${name}.csv` }, `${name}.csv`).after(" ");
  }
  byId("years").replaceChildren();
  data.years.forEach((year, i) => {
    const row = add(byId("years"), "tr");
    const cells = [year, number(run.ssb[MEAN][i]), number(run.catch[MEAN][i]), ...run.chances.map((shares) => percent(shares[i]))];
    for (const text of cells) add(row, "td", {}, text);
  });
}

// Each list offers only what was run with the choices before it, and keeps its choice if it can.
function choose() {
  offered = data.runs;
  for (const key of ["scenario", "truth", "rule"]) {
    const list = byId(key), names = [...new Set(offered.map((run) => run[key]))];
    const chosen = list.length && names.includes(list.value) ? list.value : names[0];
    if (JSON.stringify(names) !== JSON.stringify([...list.options].map((option) => option.value))) {
      list.replaceChildren(...names.map((name) => new Option(titles.get(name), name)));
    }
    list.value = chosen;
    offered = offered.filter((run) => run[key] === chosen);
  }
  offered.sort((a, b) => a.beta - b.beta);
  const gaps = offered.map((run) => Math.abs(run.beta - wantedBeta));
  const nearest = gaps.indexOf(Math.min(...gaps));
  Object.assign(byId("beta"), { max: offered.length - 1, value: nearest });
  show(offered[nearest]);
}

document.querySelector("form").addEventListener("input", (event) => {
  if (event.target.id === "beta") wantedBeta = offered[event.target.value].beta;
  choose();
});
document.querySelector("form").addEventListener("submit", (event) => event.preventDefault());
choose();
