// All that is known of one value: its digits, definition, checks and code.

function allDigits(table, column, text) {
  if (!isAbridged(column, text)) return copyable(text, "all digits", "digits");
  return element(
    "p",
    {},
    `It has ${digitCount(text).toLocaleString("en")} digits, too many for this page, and begins `,
    element("code", {}, `${split(text)[0]}…`),
    ". All are in ",
    element("a", { href: table.csv, download: "" }, table.csv),
    ".",
  );
}

function precision(column, text) {
  if (isAbridged(column, text)) return "First digits";
  if (column.kind === "text") return "Decided exactly";
  if (column.kind === "count" || text === "0") {
    return text.length > 15 ? `Exact, ${text.length.toLocaleString("en")} digits` : "Exact";
  }
  return column.kind === "float"
    ? "The nearest float"
    : `Correctly rounded to ${dataset.digits} digits`;
}

function definition(table, column, row) {
  const entry = (name, meaning) =>
    element("li", {}, element("b", {}, name), " ", formulas(meaning));
  return element(
    "ul",
    { class: "definition" },
    element("li", {}, formulas(table.description)),
    entry(spaced(column.name), column.description),
    table.key.map((key) =>
      entry(`${key.name} = ${spaced(keyText(key.name, row[key.name]))}`, key.description),
    ),
    column.terms.map((term) => term !== column.name && entry(term, dataset.terms[term])),
  );
}

function checks(column, n) {
  const names = Object.keys(column.checks).filter((name) => column.checks[name].includes(n));
  const entry = (name) => element("li", {}, dataset.checks[name], " ", element("code", {}, name));
  return element("ul", { class: "checks" }, names.map(entry));
}

/** The headings and code that compute a value. */
function code(column, row, suffix = "") {
  const [python, command] = recipe(column, row);
  const prelude = python.includes("cp.") ? "import canalpipe as cp\n" : "";
  return [
    element("h4", {}, `Python${suffix}`),
    copyable(prelude + python, "the Python line", "python"),
    element("h4", {}, `Command${suffix}`),
    copyable(command, "the command", "command"),
  ];
}

function detail(table, column, row, choice) {
  const text = row[column.name];
  const isNeighbour = hasBias(table) && !choice.isOnGrid;
  return element(
    "div",
    { class: "detail", id: "detail" },
    element("h4", {}, precision(column, text)),
    allDigits(table, column, text),
    element("h4", {}, "Definition"),
    definition(table, column, row),
    element("h4", {}, `Checks of this column at n = ${choice.n}, all passed`),
    checks(column, choice.n),
    code(column, row),
    isNeighbour && code(column, { ...row, p: choice.p }, ` for p = ${clipped(choice.p)}`),
    button({ class: "link get", "data-goes-to": "get" }, "How to get canalpipe"),
  );
}
