// Plans and elevations, as SVG.

const SHEET = { width: 520, height: 400, left: 62, right: 30, top: 22, bottom: 52 };
const LAYERS = ["slabs", "openings", "secondaries", "beams", "walls", "columns"];

// A drawing with the building's axis `across` to the right, and its axis `up` upwards.
function sheet(building, across, up, members, paint) {
  const extent = axis => building.high[axis] - building.low[axis];
  const room = SHEET.width - SHEET.left - SHEET.right;
  const scale = Math.min(room / extent(across), (SHEET.height - SHEET.top - SHEET.bottom) / extent(up));
  const left = SHEET.left + (room - scale * extent(across)) / 2, bottom = SHEET.top + scale * extent(up);
  const x = at => left + scale * (at - building.low[across]), y = at => bottom - scale * (at - building.low[up]);
  const node = svg("svg", { viewBox: `0 0 ${SHEET.width} ${bottom + SHEET.bottom}`, "font-size": 10, "text-anchor": "middle", fill: "#33404f" });
  const text = (px, py, content, more = {}) => node.append(svg("text", { x: px, y: py + 3.5, ...more }, content));
  const rule = d => node.append(svg("path", { d, stroke: "#c3cbd5", "stroke-dasharray": "6 2 1 2", "stroke-width": 0.7 }));
  const bubble = (px, py, name) => {
    node.append(svg("circle", { cx: px, cy: py, r: 8, fill: "#fff", stroke: "#5f6b7a" }));
    text(px, py, name);
  };
  const spans = (axis, write) => building.lines[axis].slice(1).forEach(([, at], n) => {
    const before = building.lines[axis][n][1];
    if (scale * (at - before) > 20) write((at + before) / 2, inUnits("length", at - before));
  });

  for (const [name, at] of building.lines[across]) {
    rule(`M${x(at)} ${SHEET.top - 8}V${bottom + 30}`);
    bubble(x(at), bottom + 38, name);
  }
  spans(across, (at, length) => text(x(at), bottom + 23, length));
  const right = x(building.high[across]);
  if (up === 1) {
    for (const [name, at] of building.lines[1]) {
      rule(`M${left - 36} ${y(at)}H${right + 8}`);
      bubble(left - 44, y(at), name);
    }
    spans(1, (at, length) => text(left - 30, y(at), length));
  } else {
    const every = Math.ceil(11 * building.storeys.length / (scale * extent(2)));
    building.storeys.filter((_, n) => n % every === 0).forEach(storey => {
      text(left - 18, y(storey.top), `${storey.top > 0 ? "+" : ""}${inUnits("length", storey.top)}`, { "text-anchor": "end" });
      text(right + 22, y(storey.top - storey.height / 2), storey.name, { "font-weight": 600 });
    });
    node.append(svg("path", { d: `M${left - 8} ${y(0)}H${right + 28}`, stroke: "#7f6a3a", "stroke-width": 1.2 }));
  }

  for (const member of [...members].sort((a, b) => LAYERS.indexOf(a.element) - LAYERS.indexOf(b.element))) {
    const [width, height] = [across, up].map(axis => Math.max(scale * (member.high[axis] - member.low[axis]), 2.5));
    const [cx, cy] = [across, up].map(axis => (member.low[axis] + member.high[axis]) / 2);
    const slab = member.element === "slabs";
    const look = slab ? { "fill-opacity": up === 1 ? 0.2 : 0.6 } : { stroke: "#1d2733", "stroke-width": member.element === "beams" ? 0.2 : 0.5 };
    const box = { x: x(cx) - width / 2, y: y(cy) - height / 2, width, height };
    node.append(svg("rect", { ...box, ...look, class: member.element, fill: member.element === "openings" ? "#fff" : paint(member) }, svg("title", {}, described(member))));
  }
  return { node, x, y, scale, text };
}

function plan(building, storey, paint) {
  const members = building.members.filter(member => member.storey === storey);
  const { node, x, y, scale, text } = sheet(building, 0, 1, members, paint);
  const shortest = Math.min(...building.lines.flatMap(lines => lines.slice(1).map(([, at], n) => at - lines[n][1])));
  if (scale * shortest < 48) return node;  // no room for sizes
  for (const { element, low, high, sizes } of members.filter(isFraming)) {
    const size = sectionOf(sizes), small = { "font-size": 8, "pointer-events": "none" };
    const [cx, cy] = [x((low[0] + high[0]) / 2), y((low[1] + high[1]) / 2)];
    if (element === "columns") text(x(high[0]) + 1, y(low[1]) + 5, size, { ...small, "text-anchor": "start", "font-weight": 700 });
    else if (high[0] - low[0] > high[1] - low[1]) text(cx, y(high[1]) - 6, size, small);
    else text(x(low[0]) - 6, cy, size, { ...small, transform: `rotate(-90 ${x(low[0]) - 6} ${cy})` });
  }
  return node;
}

// The frame on one grid line, which runs along `axis`.
function elevation(building, axis, line, paint) {
  const members = building.members.filter(isFraming).filter(({ points }) => points.every(point => point[1 - axis] === line));
  const at = building.lines[1 - axis].find(([name]) => name === line)[1];
  const slabs = building.members.filter(({ element, low, high }) => element === "slabs" && low[1 - axis] <= at && at <= high[1 - axis]);
  return sheet(building, axis, 2, [...slabs, ...members], paint).node;
}
