// The choice: it is read from the address, and everything shown follows from it.

const DEFAULT_N = Math.min(5, dataset.nMax);
const DEFAULT_P = dataset.biases[placesNear([3n, 10n])[0]];
// From this n, the curve on a linear scale is 0 to the eye at most p.
const LOG_FROM = 7;

let address, choice, saving;

/** The place of a bias on the grid, or the places of its neighbours. */
function placesNear(p) {
  const above = grid.findIndex((point) => compareBiases(point, p) >= 0);
  if (above < 0) return [grid.length - 1];
  return above === 0 || compareBiases(grid[above], p) === 0 ? [above] : [above - 1, above];
}

function readChoice() {
  const complaints = [];
  let n = address.get("n")?.trim() ?? String(DEFAULT_N);
  if (!/^\d+$/.test(n) || Number(n) < 1 || Number(n) > dataset.nMax) {
    const shown = Number(n) > dataset.nMax ? dataset.nMax : DEFAULT_N;
    complaints.push(
      `n is “${clipped(n)}”, but this dataset has n from 1 to ${dataset.nMax}. Shown instead: n = ${shown}.`,
    );
    n = shown;
  }
  let p =
    address
      .get("p")
      ?.trim()
      .replace(/ *\/ */, "/") ?? DEFAULT_P;
  if (!readBias(p)) {
    complaints.push(
      `p is “${clipped(p)}”, but a bias lies between 0 and 1, and is written like 0.1, 1e-3 or 1/3. Shown instead: p = ${clipped(DEFAULT_P)}.`,
    );
    p = DEFAULT_P;
  }
  const places = placesNear(readBias(p));
  const biases = places.map((place) => dataset.biases[place]);
  const isOnGrid = compareBiases(grid[places[0]], readBias(p)) === 0;
  const isLog = address.has("scale") ? address.get("scale") === "log" : Number(n) >= LOG_FROM;
  const show = address.get("show");
  return {
    n: Number(n),
    p: isOnGrid ? biases[0] : p,
    places,
    biases,
    isOnGrid,
    isLog,
    show,
    complaints,
    address,
  };
}

function showControls(typedIn) {
  const values = { n: choice.n, p: choice.p, "n-slider": choice.n, "p-slider": choice.places[0] };
  for (const [id, value] of Object.entries(values)) if (id !== typedIn) byId(id).value = value;
  byId("p-slider").setAttribute("aria-valuetext", choice.biases[0]);
  byId("log").checked = choice.isLog;
  byId("digits").checked = address.get("digits") === "all";
  document.body.classList.toggle("all-digits", byId("digits").checked);
  document.title = `Canalizing Boolean functions: n = ${choice.n}, p = ${clipped(choice.p)}`;
}

function showChoice(typedIn) {
  const focused = document.activeElement;
  choice = readChoice();
  showControls(typedIn);
  showSummary(choice);
  showTables(choice);
  showCurve(choice);
  if (focused && !focused.isConnected)
    byId(focused.id || "p-slider")?.focus({ preventScroll: true });
}

/** Change some entries of the address; null removes one. The field `typedIn` keeps its text. */
function choose(changes, typedIn) {
  for (const [name, value] of Object.entries({ n: choice.n, p: choice.p, ...changes })) {
    if (value === null) address.delete(name);
    else address.set(name, value);
  }
  showChoice(typedIn);
  // Browsers limit how often the address may change, and a dragged slider would pass the limit.
  clearTimeout(saving);
  const hash = address.toString().replace(/%2F|%3A/g, decodeURIComponent);
  saving = setTimeout(() => history.replaceState(null, "", `#${hash}`), 100);
}

function reveal(name) {
  const value = byId(name);
  if (!value?.classList.contains("value")) return;
  value.focus({ preventScroll: true });
  value.scrollIntoView();
}

function followAddress() {
  clearTimeout(saving);
  address = new URLSearchParams(location.hash.slice(1));
  showChoice();
  reveal(choice.show);
}

function goTo(section) {
  section.tabIndex = -1;
  section.focus({ preventScroll: true });
  section.scrollIntoView();
}

function listen() {
  const on = (id, event, changes) =>
    byId(id).addEventListener(event, ({ target }) => choose(changes(target)));
  on("n-slider", "input", ({ value }) => ({ n: value }));
  on("p-slider", "input", ({ value }) => ({ p: dataset.biases[value] }));
  on("digits", "change", ({ checked }) => ({ digits: checked ? "all" : null }));
  on("log", "change", ({ checked }) => ({ scale: checked ? "log" : "linear" }));
  // What is half typed earns no complaint until the field is left.
  const isUsable = {
    n: (field) => field.value && field.validity.valid,
    p: (field) => readBias(field.value),
  };
  for (const name of ["n", "p"]) {
    const field = byId(name);
    field.addEventListener(
      "input",
      () => isUsable[name](field) && choose({ [name]: field.value }, name),
    );
    field.addEventListener(
      "change",
      () => isUsable[name](field) || choose({ [name]: field.value }, name),
    );
  }
  byId("choice").addEventListener("submit", (event) => event.preventDefault());
  addEventListener("keydown", ({ key }) => {
    const open = key === "Escape" && byId("detail") && choice.show;
    if (!open) return;
    choose({ show: null });
    byId(open).focus();
  });
  addEventListener("hashchange", followAddress);
  addEventListener("resize", () => showCurve(choice));
}

function start() {
  byId("n").max = byId("n-slider").max = dataset.nMax;
  byId("p-slider").max = grid.length - 1;
  byId("choice").hidden = byId("overview").hidden = false;
  byId("p-control").hidden = !tablesWithBias.length;
  byId("curve-card").hidden = !tables.probability;
  addCards();
  // Buttons, because a link to an anchor would take the choice's place in the address.
  for (const section of document.querySelectorAll("[data-name]:not([hidden])")) {
    byId("sections").append(
      button({ class: "link", click: () => goTo(section) }, section.dataset.name),
    );
  }
  for (const link of document.querySelectorAll("[data-goes-to]")) {
    link.addEventListener("click", () => goTo(byId(link.dataset.goesTo)));
  }
  for (const caption of document.querySelectorAll(".formulas"))
    fill(caption, formulas(caption.textContent));
  for (const citation of document.querySelectorAll(".citation")) {
    citation.replaceWith(copyable(citation.textContent, "the citation", "citation"));
  }
  listen();
  followAddress();
}

Promise.all(dataset.tables.map(unpack)).then(start);
