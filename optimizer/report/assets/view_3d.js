// The 3D view: boxes painted on a canvas from the far to the near, so that it needs no WebGL and prints.

function view3d(width, height) {
  const canvas = html("canvas", { width: 2 * width, height: 2 * height, role: "img", "aria-label": words.view });
  const context = canvas.getContext("2d");
  let turn = 0.6, tilt = 0.42, building, paint, waiting = false;

  function draw() {
    waiting = false;
    const [cos, sin, cosTilt, sinTilt] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
    const size = building.high.map((end, axis) => end - building.low[axis]), middle = (building.low[2] + building.high[2]) / 2;
    const diagonal = Math.hypot(size[0], size[1]);
    const scale = 0.92 * Math.min(canvas.width / diagonal, canvas.height / (size[2] * cosTilt + diagonal * sinTilt));
    const depth = (x, y) => y * cos - x * sin;
    const at = (x, y, z) => [canvas.width / 2 + scale * (x * cos + y * sin), canvas.height / 2 - scale * ((z - middle) * cosTilt + depth(x, y) * sinTilt)];

    function face(corners, colour, shade) {
      context.beginPath();
      for (const corner of corners) context.lineTo(...at(...corner));
      for (context.fillStyle of shade ? [colour, `rgb(0 0 0 / ${shade})`] : [colour]) context.fill();
    }

    context.clearRect(0, 0, canvas.width, canvas.height);
    const layer = member => 3 * member.order + (member.overhang ? 2 : { slabs: 1, beams: 2, secondaries: 2, openings: 2 }[member.element] ?? 0);
    const distance = ({ low, high }) => depth(low[0] + high[0], low[1] + high[1]);
    for (const member of [...building.members].sort((a, b) => layer(a) - layer(b) || distance(b) - distance(a))) {
      const { low: [x0, y0, z0], high: [x1, y1, z1] } = member, colour = paint(member);
      const top = [[x0, y0, z1], [x1, y0, z1], [x1, y1, z1], [x0, y1, z1]];
      if (member.element === "slabs") {
        face(top, colour === FAILING ? `${FAILING}66` : "#dfe5ecb8");
        continue;
      }
      if (member.element === "openings") {
        face(top, "#5f6b7a");
        continue;
      }
      const x = sin > 0 ? x1 : x0, y = cos > 0 ? y0 : y1;
      face([[x, y0, z0], [x, y1, z0], [x, y1, z1], [x, y0, z1]], colour, 0.25);
      face([[x0, y, z0], [x1, y, z0], [x1, y, z1], [x0, y, z1]], colour, 0.08);
      face(top, colour);
    }
  }

  canvas.addEventListener("pointerdown", event => canvas.setPointerCapture(event.pointerId));
  canvas.addEventListener("pointermove", event => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    turn -= event.movementX / 150;
    tilt = Math.min(Math.max(tilt + event.movementY / 150, 0.05), 1.5);
    if (!waiting) requestAnimationFrame(draw);
    waiting = true;
  });
  return { canvas, show(shownBuilding, shownPaint) { building = shownBuilding; paint = shownPaint; draw(); } };
}
