// The dataset: unpacking what excerpt.py packed, and finding the rows of a choice.

const dataset = JSON.parse(document.getElementById("dataset").textContent);
const tables = Object.fromEntries(dataset.tables.map((table) => [table.name, table]));
const tablesWithBias = dataset.tables.filter(hasBias);
const grid = dataset.biases.map(readBias);
const gridPlaces = new Map(dataset.biases.map((p, place) => [p, place]));

/** Give a table its rows, by n and in the order of the CSV file. A row is by column name. */
async function unpack(table) {
  const bytes = Uint8Array.from(atob(table.packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const lines = (await new Response(stream).text()).split("\n").slice(0, -1);
  const names = [...table.key, ...table.values].map((column) => column.name);
  const rows = lines.map((line) =>
    Object.fromEntries(line.split(",").map((cell, i) => [names[i], cell])),
  );
  if (hasBias(table)) rows.sort((a, b) => gridPlaces.get(a.p) - gridPlaces.get(b.p));
  table.rows = {};
  for (const row of rows) (table.rows[row.n] ??= []).push(row);
}

function rowsAt(table, n) {
  return table.rows[n] ?? [];
}

function hasBias(table) {
  return table.key.some((column) => column.kind === "bias");
}

/** The rows at the chosen n and p, or at the neighbours of a p that is off the grid. */
function rowsOf(table, choice) {
  const rows = rowsAt(table, choice.n);
  return hasBias(table) ? rows.filter((row) => choice.biases.includes(row.p)) : rows;
}

/** Whether the page has only a count's first digits. */
function isAbridged(column, text) {
  return column.kind === "count" && text.includes("e");
}

/** How many digits a count has, abridged or not. */
function digitCount(text) {
  return split(text)[1] + 1;
}

/** The Python line and the command that give a value. */
function recipe(column, row) {
  const filled = (template) => template.replace(/\{(\w+)\}/g, (_, name) => row[name]);
  const words = [row.ensemble, row.activating].filter(Boolean).join(":");
  const [python, command] = column.recipes[words].map(filled);
  // Python refuses to print an int of over 4,300 digits.
  const isLong = column.kind === "count" && digitCount(row[column.name] ?? "1") > 4300;
  return [isLong ? python.replace(/^cp\.count\(/, "cp.count_text(") : python, command];
}
