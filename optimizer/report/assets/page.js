// Starts the tabs, the buttons and the drawings. Without scripts it still shows everything but the drawings of buildings.

function tabs(panels) {
  const buttons = panels.map(panel => html("button", { type: "button" }, panel.querySelector("h3").textContent));
  const open = chosen => panels.forEach((panel, n) => {
    panel.classList.toggle("away", n !== chosen);
    buttons[n].setAttribute("aria-pressed", n === chosen);
  });
  buttons.forEach((button, n) => button.addEventListener("click", () => open(n)));
  panels[0].before(html("div", { class: "tabs" }, ...buttons));
  open(data.first);
}

function saver(figure) {
  const button = html("button", { type: "button", class: "save" }, words.save);
  button.addEventListener("click", () => {
    const text = new XMLSerializer().serializeToString(figure.querySelector("svg"));
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    html("a", { href, download: `${figure.dataset.name}.svg` }).click();
  });
  figure.append(button);
}

const panels = [...document.querySelectorAll(".tab")];
if (panels.length > 1) tabs(panels);
document.querySelectorAll(".chart").forEach(saver);
document.querySelectorAll(".picked").forEach(picker);
document.querySelectorAll(".building").forEach(viewer);
