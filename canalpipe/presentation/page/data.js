// The dataset: unpacking what excerpt.py packed, and finding the rows of a choice.

const dataset = JSON.parse(document.getElementById("dataset").textContent);
const tables = Object.fromEntries(dataset.tables.map((table) => [table.name, table]));
const grid = dataset.biases.map(readBias);
const unpacked = new Map();

function unpack(packed) {
  const symbols = "0123456789.e+-,@";
  let text = "";
  for (const character of atob(packed)) {
    const byte = character.charCodeAt(0);
    text += symbols[byte >> 4] + symbols[byte & 15];
  }
  const cells = text.replace(/,$/, "").split(",");
  return cells.map((cell) => (cell[0] === "@" ? cells[cell.slice(1)] : cell));
}

/** A cell as the CSV file has it. */
function restored(cell, { kind }) {
  if (kind === "bias") return dataset.biases[cell];
  if (kind === "text" || kind === "boolean") return dataset.texts[cell];
  if (kind !== "probability" && kind !== "decimal") return cell;
  return cell.replace(/^\d\.\d*/, (mantissa) => mantissa.padEnd(dataset.digits + 1, "0"));
}

/** A table's rows at one n, each by column name. */
function rowsAt(table, n) {
  const name = `${table.name} ${n}`;
  if (!unpacked.has(name)) {
    const columns = [...table.key.slice(1), ...table.values];
    const cells = n in table.packed ? unpack(table.packed[n]) : [];
    const length = cells.length / columns.length;
    const rows = Array.from({ length }, (_, place) => {
      const row = { n: String(n) };
      columns.forEach(
        (column, i) => (row[column.name] = restored(cells[i * length + place], column)),
      );
      return row;
    });
    unpacked.set(name, rows);
  }
  return unpacked.get(name);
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
  const [python, command] = column.recipes[row.ensemble ?? ""].map(filled);
  // Python refuses to print an int of over 4,300 digits.
  const isLong = column.kind === "count" && digitCount(row[column.name] ?? "1") > 4300;
  return [isLong ? python.replace(/^cp\.count\(/, "cp.count_text(") : python, command];
}
