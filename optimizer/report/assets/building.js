// A design's members as boxes in metres, and what the drawings of them share.

const data = JSON.parse(document.getElementById("data").textContent);
const { words } = data;

const BASE = "base";  // the key of the level below the lowest storey
const BANDS = [[0.5, "#4b8fc4"], [0.7, "#63b7a4"], [0.9, "#e5c95a"], [1, "#ee9038"]];
const FAILING = "#c2182b", IDLE = "#b8c0ca";

// Children are nodes or plain text, so a name never becomes markup.
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const localised = number => String(number).replace(".", data.decimalMark);
const inUnits = (kind, value) => localised(Number((value / data.units[kind].size).toPrecision(4)));
const sectionOf = sizes => Object.values(sizes).map(size => inUnits("section", size)).join("×").replace(/×(?=.*×)/, " + ");
const isFraming = ({ element }) => ["columns", "beams", "walls"].includes(element);

// `changed` has a front's sizes, by names such as "C-low.bx".
function sizesOf(scenario, group, changed) {
  const sizes = Object.entries(scenario.groups[group].sizes);
  return Object.fromEntries(sizes.map(([key, size]) => [key, changed[`${group}.${key}`] ?? size]));
}

// A panel's secondary beams, which take its slab's utilization, and its opening.
function partsOf(panel, storey) {
  const { low, high, sizes } = panel, opening = storey.openings[panel.name];
  const parts = (storey.secondaries[panel.name] ?? []).flatMap((count, axis) => Array.from({ length: count }, (_, n) => {
    const across = 1 - axis, at = low[across] + (high[across] - low[across]) * (n + 1) / (count + 1);
    const part = { ...panel, element: "secondaries", low: [...low], high: [...high] };
    [part.low[across], part.high[across], part.low[2]] = [at - sizes.secondary_b / 2, at + sizes.secondary_b / 2, high[2] - sizes.secondary_h];
    return part;
  }));
  const corner = side => low.map((at, axis) => axis < 2 ? (at + high[axis] + side * opening[axis]) / 2 : high[2]);
  return opening ? [...parts, { ...panel, element: "openings", low: corner(-1), high: corner(1) }] : parts;
}

function buildingOf(scenario, changed = {}) {
  const lines = [scenario.grid.x, scenario.grid.y].map(named => Object.entries(named).sort((a, b) => a[1] - b[1]));
  const foot = scenario.storeys[0].top - scenario.storeys[0].height;
  const storeys = new Map(scenario.storeys.map((storey, order) => [storey.name, { ...storey, order }]));
  storeys.set(BASE, { top: foot, height: 0, order: -1 });
  const pointOf = name => name.match(/^([A-Z]+)(\d+)$/).slice(1);
  const placeOf = ([x, y]) => [scenario.grid.x[x], scenario.grid.y[y]];
  const next = (axis, at) => lines[axis].find(line => line[1] > at)[1];

  const members = scenario.members.flatMap(alike => {
    const { element } = scenario.groups[alike.group], sizes = sizesOf(scenario, alike.group, changed);
    const { top, height, order } = storeys.get(alike.storey);
    return alike.at.split(" ").map(name => {
      const points = name.split("-").map(pointOf), [x, y] = placeOf(points[0]), [x2, y2] = placeOf(points.at(-1));
      const along = (width, depth) => y === y2
        ? [[x, y - width / 2, top - depth], [x2, y + width / 2, top]]
        : [[x - width / 2, y, top - depth], [x + width / 2, y2, top]];
      const [low, high] = {
        columns: () => [[x - sizes.bx / 2, y - sizes.by / 2, top - height], [x + sizes.bx / 2, y + sizes.by / 2, top]],
        beams: () => along(sizes.b, sizes.h),
        walls: () => along(sizes.thickness, height),
        slabs: () => [[x, y, top - sizes.thickness], [next(0, x), next(1, y), top]],
      }[element]();
      return { ...alike, name, element, sizes, points, low, high, order };
    });
  });
  const low = [lines[0][0][1], lines[1][0][1], foot];
  const high = [lines[0].at(-1)[1], lines[1].at(-1)[1], scenario.storeys.at(-1).top];
  for (const storey of scenario.storeys) {
    const panels = members.filter(member => member.storey === storey.name && member.group === storey.group);
    members.push(...panels.flatMap(panel => partsOf(panel, storey)));
    for (const [name, reach] of Object.entries(storey.overhangs)) {
      const [start, end] = name.split("-").map(pointOf).map(placeOf), across = start[1] === end[1] ? 1 : 0;
      (reach < 0 ? start : end)[across] += reach;
      low[across] = Math.min(low[across], start[across]);
      high[across] = Math.max(high[across], end[across]);
      members.push({ ...panels[0], name, overhang: true, low: [...start, panels[0].low[2]], high: [...end, storey.top] });
    }
  }
  return { lines, storeys: scenario.storeys, members, low, high };
}

function byUtilization({ ratio, check }) {
  return !check ? IDLE : BANDS.find(([most]) => ratio <= most)?.[1] ?? FAILING;
}

function groupColours(scenario) {
  const names = Object.keys(scenario.groups).filter(name => isFraming(scenario.groups[name]));
  return new Map(names.map((name, n) => [name, data.colours[n] ?? `hsl(${n * 137.5} 55% ${n % 2 ? 38 : 62}%)`]));
}

function described(member) {
  const use = member.check ? `${data.checks[member.check]}: ${localised(member.ratio.toFixed(3))}` : words.idle;
  return `${member.group} · ${member.name} · ${sectionOf(member.sizes)} ${data.units.section.unit}\n${use}`;
}
