// The controls, the address and the keyboard.

let address, choice, saving;
// The id of the value or the node from which the keyboard jumped to a field.
let jumpedFrom = null;

const openValue = () => (choice.show ? document.getElementById(choice.show) : null);

function showControls(typedIn) {
  const { complaints, typed } = choice;
  const values = {
    n: complaints.n ? typed.n : choice.n,
    p: complaints.p ? typed.p : choice.p,
    "n-slider": choice.n,
    "p-slider": choice.places[0],
  };
  for (const [id, value] of Object.entries(values)) if (id !== typedIn) byId(id).value = value;
  for (const name of ["n", "p"]) byId(name).setAttribute("aria-invalid", name in complaints);
  fill(byId("n-remark"), complaints.n);
  fill(byId("p-remark"), complaints.p ?? (choice.isReadable && biasRemark(choice)));
  byId("p-slider").setAttribute("aria-valuetext", choice.biases[0]);
  byId("log").checked = choice.isLog;
  byId("digits").checked = address.get("digits") === "all";
  document.body.classList.toggle("all-digits", byId("digits").checked);
  document.body.classList.toggle("unreadable", !choice.isReadable);
  const chosen = [`n = ${choice.n}`, tablesWithBias.length && `p = ${clipped(choice.p)}`];
  const suffix = choice.isReadable ? `: ${chosen.filter(Boolean).join(", ")}` : "";
  document.title = `Canalizing Boolean functions${suffix}`;
}

function showChoice(typedIn) {
  const focused = document.activeElement;
  choice = readChoice(address, choice);
  showControls(typedIn);
  showSummary(choice);
  showTables(choice);
  showCurve(choice);
  if (focused && !focused.isConnected)
    byId(focused.id || "p-slider")?.focus({ preventScroll: true });
}

function hash() {
  return `#${address.toString().replace(/%2F|%3A/g, decodeURIComponent)}`;
}

/**
 * Change some entries of the address; null removes one. The field `typedIn` keeps its text, and
 * the value `selected` its place on the screen.
 */
function choose(changes, { typedIn, selected } = {}) {
  clearTimeout(saving);
  // Opening or closing a value is a step that Back undoes.
  const isStep = "show" in changes;
  if (isStep) history.replaceState({ scrollY }, "", hash());
  for (const [name, value] of Object.entries({ ...choice.typed, ...changes })) {
    if (value === null) address.delete(name);
    else address.set(name, value);
  }
  if (isStep) history.pushState(null, "", hash());
  keepingPlace(() => showChoice(typedIn), openValue, selected);
  // Browsers limit how often the address may change, and a dragged slider would pass the limit.
  if (!isStep) saving = setTimeout(() => history.replaceState(null, "", hash()), 100);
}

function reveal() {
  const value = openValue();
  if (!value?.classList.contains("value")) return;
  value.focus({ preventScroll: true });
  value.scrollIntoView();
}

function followAddress() {
  clearTimeout(saving);
  forgetPlace();
  address = new URLSearchParams(location.hash.slice(1));
  showChoice();
  if (choice.show) reveal();
  else if (history.state) scrollTo(0, history.state.scrollY);
}

function goTo(section) {
  section.tabIndex = -1;
  section.focus({ preventScroll: true });
  section.scrollIntoView();
}

/** N and P jump to the fields. Escape goes back from there, and else closes the open value. */
function pressed(event) {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const field = ["n", "p"].includes(key.toLowerCase()) && byId(key.toLowerCase());
  const isInBar = byId("choice").contains(target);
  if (field && field.offsetParent && !target.matches("#p, select")) {
    event.preventDefault();
    if (!isInBar) jumpedFrom = target.id || target;
    field.focus();
    field.select();
  } else if (key === "Escape" && isInBar && jumpedFrom) {
    const origin = jumpedFrom instanceof Node ? jumpedFrom : byId(renamed(jumpedFrom, choice));
    jumpedFrom = null;
    target.blur();
    origin?.focus({ preventScroll: true });
  } else if (key === "Escape" && byId("detail")) {
    const open = choice.show;
    choose({ show: null }, { selected: open });
    byId(open).focus();
  }
}

/** The field n is text, since a number field would drop the comma of 1,2 and show 12. */
function stepN(event) {
  const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  choose({ n: Math.min(dataset.nMax, Math.max(1, choice.n + step)) });
}

function listen() {
  const on = (id, event, changes, options) =>
    byId(id).addEventListener(event, ({ target }) => choose(changes(target), options));
  on("n", "input", ({ value }) => ({ n: value }), { typedIn: "n" });
  on("p", "input", ({ value }) => ({ p: value }), { typedIn: "p" });
  on("n-slider", "input", ({ value }) => ({ n: value }));
  on("p-slider", "input", ({ value }) => ({ p: dataset.biases[value] }));
  on("digits", "change", ({ checked }) => ({ digits: checked ? "all" : null }));
  on("log", "change", ({ checked }) => ({ scale: checked ? "log" : "linear" }));
  byId("choice").addEventListener("submit", (event) => event.preventDefault());
  byId("n").addEventListener("keydown", stepN);
  addEventListener("keydown", pressed);
  addEventListener("hashchange", followAddress);
  addEventListener("resize", () => {
    showCurve(choice);
    for (const table of dataset.tables) fitTables(byId(table.name));
  });
}

function start() {
  byId("n-slider").max = dataset.nMax;
  byId("p-slider").max = grid.length - 1;
  byId("choice").hidden = byId("overview").hidden = !dataset.tables.length;
  byId("how-to").hidden = !dataset.tables.length;
  byId("p-control").hidden = !tablesWithBias.length;
  byId("curve-card").hidden = !tables.probability;
  history.scrollRestoration = "manual";
  addCards();
  // Buttons, because a link to an anchor would take the choice's place in the address.
  for (const section of document.querySelectorAll("[data-name]:not([hidden])")) {
    byId("sections").append(
      button({ class: "link", click: () => goTo(section) }, section.dataset.name),
    );
  }
  addEventListener("click", ({ target }) => {
    if (target.dataset?.goesTo) goTo(byId(target.dataset.goesTo));
  });
  for (const caption of document.querySelectorAll(".formulas"))
    fill(caption, formulas(caption.textContent));
  for (const citation of document.querySelectorAll(".citation")) {
    citation.replaceWith(copyable(citation.textContent, "the citation", "citation"));
  }
  listen();
  followAddress();
}

Promise.all(dataset.tables.map(unpack)).then(start);
