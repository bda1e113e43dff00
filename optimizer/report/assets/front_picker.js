// Shows the design of the point that is picked on a front.

function picker(host) {
  const figure = host.previousElementSibling, marks = [...figure.querySelectorAll("[data-pick]")], view = view3d(240, 300);

  function show(pick) {
    const [index, place] = pick.split(" "), scenario = data.scenarios[index];
    const front = scenario.fronts[host.dataset.measure], point = front[place], colours = groupColours(scenario);
    const cell = (group, { sizes }) => [sectionOf(sizesOf(scenario, group, sizes)), sizes[`${group}.concrete`] ?? ""].join(" ").trim();
    const free = group => [...Object.keys(scenario.groups[group].sizes), "concrete"].some(key => `${group}.${key}` in point.sizes);
    const rows = Object.keys(scenario.groups).filter(free).map(group => {
      const [own, cheapest] = [point, front[0]].map(each => cell(group, each));
      return html("tr", {}, html("td", {}, group), html("td", { class: own === cheapest ? "n" : "n changed" }, own), html("td", { class: "n" }, cheapest));
    });
    const head = html("tr", {}, ...words.head.map((title, n) => html("th", { class: n ? "n" : "" }, title)));
    host.replaceChildren(
      html("p", { class: "aside hint" }, words.pick),
      html("h4", {}, scenario.label),
      html("p", { class: "summary" }, point.summary),
      html("div", { class: "both" }, view.canvas, html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows))),
      html("p", { class: "aside" }, `${words.units} ${point.note}`),
    );
    view.show(buildingOf(scenario, point.sizes), member => colours.get(member.group) ?? IDLE);
    for (const mark of marks) mark.classList.toggle("chosen", mark.dataset.pick === pick);
  }

  // The nearest point, since they are small and may overlap.
  figure.querySelector("svg").addEventListener("click", event => {
    const away = marks.map(mark => {
      const box = mark.getBoundingClientRect();
      return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
    });
    show(marks[away.indexOf(Math.min(...away))].dataset.pick);
  });
  for (const mark of marks) mark.addEventListener("focus", () => mark.matches(":focus-visible") && show(mark.dataset.pick));
  figure.classList.add("pickable");
  show((marks.find(mark => mark.dataset.pick === `${data.first} 0`) ?? marks[0]).dataset.pick);
}
