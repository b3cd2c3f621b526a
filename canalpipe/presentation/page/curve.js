// The probability of being canalizing against p, which is read by pointing.

const MARGIN = { left: 58, right: 12, top: 10, bottom: 38 };
const gridFloats = grid.map(biasToFloat);

/** Round steps from 0 down to `lowest`. */
function logTicks(lowest) {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(-lowest / 5)));
  const step = decade * [1, 2, 5, 10].find((factor) => -lowest / (decade * factor) <= 5);
  return Array.from({ length: Math.floor(-lowest / step) + 1 }, (_, i) => -i * step);
}

function axes(x, y, ticks, isLog) {
  const power = (tick) => ["10", shape("tspan", { dy: -5, class: "power" }, minus(tick))];
  const label = (tick) => (isLog ? (tick ? power(tick) : "1") : String(tick));
  const floor = y(-Infinity);
  return [
    ticks.map((tick) => [
      shape("line", { class: "rule", x1: x(0), x2: x(1), y1: y(tick), y2: y(tick) }),
      shape("text", { x: x(0) - 8, y: y(tick) + 4, "text-anchor": "end" }, label(tick)),
    ]),
    [0, 0.25, 0.5, 0.75, 1].map((p) =>
      shape("text", { x: x(p), y: floor + 18, "text-anchor": "middle" }, String(p)),
    ),
    shape("text", { x: x(0.5), y: floor + 35, "text-anchor": "middle" }, "bias p"),
  ];
}

function showCurve(choice) {
  if (!tables.probability) return;
  const svg = byId("curve");
  const { width, height, left } = svg.getBoundingClientRect();
  const rows = rowsAt(tables.probability, choice.n);
  const level = (row) => (choice.isLog ? log10(row.canalizing) : 10 ** log10(row.canalizing));
  const lowest = rows.reduce((least, row) => Math.min(least, level(row)), -1);
  const [low, high] = choice.isLog ? [1.03 * lowest, 0] : [0, 1];
  const x = (p) => MARGIN.left + p * (width - MARGIN.left - MARGIN.right);
  const y = (value) => {
    const share = Math.min(1, (high - value) / (high - low));
    return MARGIN.top + share * (height - MARGIN.top - MARGIN.bottom);
  };
  const line = (n, kind) => {
    const points = rowsAt(tables.probability, n).map(
      (row, i) => `${x(gridFloats[i])},${y(level(row))}`,
    );
    return shape("polyline", { class: kind, points: points.join(" ") });
  };
  // On the logarithmic scale, the curves of larger n would fall through the floor.
  const others = Array.from({ length: choice.isLog ? choice.n : dataset.nMax }, (_, i) => i + 1);
  const marks = shape("g");
  const mark = (places) => {
    const dot = (i) => [
      shape("line", {
        class: "guide",
        x1: x(gridFloats[i]),
        x2: x(gridFloats[i]),
        y1: y(high),
        y2: y(low),
      }),
      shape("circle", { cx: x(gridFloats[i]), cy: y(level(rows[i])), r: 5 }),
    ];
    const value = (i) =>
      element("span", {}, equation("p", rows[i].p), ": ", readable(rows[i].canalizing));
    fill(marks, places.map(dot));
    fill(byId("reading"), equation("n", choice.n), places.map(value));
  };
  const pointedAt = (event) => {
    const distance = (i) => Math.abs(x(gridFloats[i]) - (event.clientX - left));
    return rows.reduce((best, _, i) => (distance(i) < distance(best) ? i : best), 0);
  };
  const ticks = choice.isLog ? logTicks(low) : [0, 0.25, 0.5, 0.75, 1];
  fill(
    svg,
    axes(x, y, ticks, choice.isLog),
    others.map((n) => line(n, "other")),
    line(choice.n, "chosen"),
    marks,
  );
  svg.onpointermove = (event) => mark([pointedAt(event)]);
  svg.onpointerleave = () => mark(choice.places);
  svg.onclick = (event) => choose({ p: dataset.biases[pointedAt(event)] });
  mark(choice.places);
}
