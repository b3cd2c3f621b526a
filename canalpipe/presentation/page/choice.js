// The choice: it is read from the address, and everything shown follows from it.

const DEFAULT_N = Math.min(5, dataset.nMax);
const DEFAULT_P = dataset.biases[placesNear([3n, 10n])[0]];
// From this n, the curve on a linear scale is 0 to the eye at most p.
const LOG_FROM = 7;

/** The place of a bias on the grid, or the places of its neighbours. */
function placesNear(p) {
  const above = grid.findIndex((point) => compareBiases(point, p) >= 0);
  if (above < 0) return [grid.length - 1];
  return above === 0 || compareBiases(grid[above], p) === 0 ? [above] : [above - 1, above];
}

function readN(text) {
  const n = /^\d+$/.test(text) ? Number(text) : 0;
  return n >= 1 && n <= dataset.nMax ? n : null;
}

function complaint(name, text, rule) {
  return text ? `${name} is “${clipped(text)}”, but ${rule}.` : `Type ${name}: ${rule}.`;
}

/**
 * A field that cannot be read has a complaint. The page is then laid out as it was `before`, but
 * shows no value.
 */
function readChoice(address, before = { n: DEFAULT_N, p: DEFAULT_P }) {
  const typed = {
    n: (address.get("n") ?? String(DEFAULT_N)).trim(),
    p: ((tablesWithBias.length ? address.get("p") : null) ?? DEFAULT_P).trim(),
  };
  const read = { n: readN(typed.n), p: plainBias(typed.p) };
  const rules = {
    n: `this dataset has n from 1 to ${dataset.nMax}`,
    p: "a bias lies between 0 and 1, and is written like 0.1, 10%, 1e-3 or 1/3",
  };
  const complaints = {};
  for (const name of ["n", "p"]) {
    if (!read[name]) complaints[name] = complaint(name, typed[name], rules[name]);
  }
  const [n, p] = [read.n ?? before.n, read.p ?? before.p];
  const places = placesNear(readBias(p));
  const biases = places.map((place) => dataset.biases[place]);
  const isOnGrid = compareBiases(grid[places[0]], readBias(p)) === 0;
  return {
    n,
    p: isOnGrid ? biases[0] : p,
    places,
    biases,
    isOnGrid,
    isLog: address.has("scale") ? address.get("scale") === "log" : n >= LOG_FROM,
    show: address.has("show") ? renamed(address.get("show"), { biases, isOnGrid }) : null,
    typed,
    complaints,
    isReadable: Boolean(read.n && read.p),
    address,
  };
}

/** A value's name for these biases. Only off the grid does a name say which of two it means. */
function renamed(name, { biases, isOnGrid }) {
  const [tableName, ...rest] = name.split(":");
  const table = tablesWithBias.find((each) => each.name === tableName);
  if (!table) return name;
  const named = rest.length === table.key.length ? rest.shift() : null;
  const bias = biases.includes(named) ? named : biases[0];
  return [tableName, ...(isOnGrid ? [] : [bias]), ...rest].join(":");
}

/** What stands beside the field p, if its text is not plainly the bias of the values shown. */
function biasRemark({ typed, p, biases, isOnGrid }) {
  const neighbours = biases.map((each) => clipped(each)).join(" and ");
  if (!isOnGrid) return `${clipped(p)} is not on this page. The values are for ${neighbours}.`;
  return /[,%]/.test(typed.p) ? `Read as ${clipped(p)}.` : "";
}
