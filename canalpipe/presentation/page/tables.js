// A card for each table, with its rows at the chosen n and p.

// A table with more rows than this is shown for one value of its first key at a time.
const MANY_ROWS = 20;

/** The key's columns that the choice leaves open. */
function openKeys(table, choice) {
  return table.key.slice(1).filter((column) => column.kind !== "bias" || !choice.isOnGrid);
}

/** A value's name in the address. It leaves out n and p, so that it stays open as they change. */
function valueName(table, column, row, choice) {
  const key = openKeys(table, choice).map(({ name }) => row[name]);
  return [table.name, ...key, column.name].join(":");
}

function valueCell(table, column, row, choice) {
  const name = valueName(table, column, row, choice);
  const text = row[column.name];
  const label = { "data-label": spaced(column.name) };
  if (text === "") return element("td", { ...label, class: "absent", title: "not given" }, "–");
  const isOpen = name === choice.show;
  const digits = isAbridged(column, text) ? text.replace("e", "…e") : text;
  const click = () => choose({ show: isOpen ? null : name }, { selected: name });
  const attributes = { id: name, class: text === "0" ? "value zero" : "value", click };
  const full = element("span", { class: "full" }, digits);
  return element(
    "td",
    label,
    button({ ...attributes, "aria-expanded": isOpen }, readable(text), full),
  );
}

/** The line under a row that holds the detail of one of its values, if one is open. */
function detailLine(table, columns, row, choice, width) {
  const open = columns.find(
    (column) => row[column.name] && valueName(table, column, row, choice) === choice.show,
  );
  return (
    open && element("tr", {}, element("td", { colspan: width }, detail(table, open, row, choice)))
  );
}

/** A single row, with a line for each column. */
function listed(table, row, choice) {
  const line = (column) => {
    const meaning = element("small", {}, formulas(column.description));
    const label = element("th", { scope: "row" }, spaced(column.name), meaning);
    const cell = valueCell(table, column, row, choice);
    return [element("tr", {}, label, cell), detailLine(table, [column], row, choice, 2)];
  };
  return [
    row.p && !choice.isOnGrid && element("h4", {}, equation("p", row.p)),
    element("table", { class: "values" }, element("tbody", {}, table.values.map(line))),
  ];
}

function tabulated(table, keys, rows, choice) {
  const heading = (column) => {
    const kind = keys.includes(column) ? `key-${column.kind}` : "number";
    return element(
      "th",
      { scope: "col", class: kind, title: column.description },
      hyphenated(column.name),
    );
  };
  const line = (row) => [
    element(
      "tr",
      {},
      keys.map(({ name }) =>
        element("th", { scope: "row", "data-label": name }, hyphenated(keyText(name, row[name]))),
      ),
      table.values.map((column) => valueCell(table, column, row, choice)),
    ),
    detailLine(table, table.values, row, choice, keys.length + table.values.length),
  ];
  const head = element("thead", {}, element("tr", {}, [...keys, ...table.values].map(heading)));
  return element("table", { class: "values columns" }, head, element("tbody", {}, rows.map(line)));
}

/** Where a card is too narrow for a table's columns, each row becomes a block. */
function fitTables(card) {
  for (const table of card.querySelectorAll(".columns")) {
    table.classList.remove("stacked");
    const cells = [...table.querySelectorAll("td[data-label]")];
    const isCut = cells.some((cell) => cell.scrollWidth > cell.clientWidth);
    table.classList.toggle("stacked", isCut);
  }
}

/** A menu of the values of a key, and the rows that have the chosen one. */
function narrowed(table, { name }, rows, choice) {
  const values = [...new Set(rows.map((row) => row[name]))];
  const isShown = (row) =>
    table.values.some((c) => valueName(table, c, row, choice) === choice.show);
  const wishes = [choice.address.get(name), rows.find(isShown)?.[name], values[values.length >> 1]];
  const chosen = wishes.find((wish) => wish === "all" || values.includes(wish));
  const change = (event) => choose({ [name]: event.target.value });
  const options = ["all", ...values].map((value) => element("option", {}, value));
  const menu = element("select", { id: `${table.name}:menu`, change }, options);
  menu.value = chosen;
  const label = element("label", { class: "menu" }, `${name} `, menu);
  return [label, chosen === "all" ? rows : rows.filter((row) => row[name] === chosen)];
}

function whyEmpty(table, { n }) {
  if (table.cutAt && n >= table.cutAt)
    return `This page leaves the table out from n = ${table.cutAt}.`;
  const last = Math.max(...Object.keys(table.rows).map(Number));
  return last > 0 && n > last ? `This table stops at n = ${last}.` : "This table has no row here.";
}

function contentsOf(table, choice) {
  let [menu, rows] = [null, rowsOf(table, choice)];
  let keys = openKeys(table, choice);
  const integers = keys.filter(({ kind }) => kind === "integer");
  if (rows.length > MANY_ROWS && integers.length > 1) {
    [menu, rows] = narrowed(table, integers[0], rows, choice);
    if (menu.lastChild.value !== "all") keys = keys.filter((key) => key !== integers[0]);
  }
  let body;
  if (!rows.length) body = element("p", { class: "empty" }, whyEmpty(table, choice));
  else if (keys.some(({ kind }) => kind !== "bias")) body = tabulated(table, keys, rows, choice);
  else body = rows.map((row) => listed(table, row, choice));
  const file = element("a", { href: table.csv, download: "", class: "file" }, `${table.name}.csv`);
  return [
    element("div", { class: "card-head" }, element("h3", {}, table.title), file),
    element("p", { class: "about" }, formulas(table.description)),
    menu,
    body,
  ];
}

function addCards() {
  for (const table of dataset.tables) {
    const cards = document.querySelector(`[data-section="${table.section}"]`);
    cards.append(element("article", { class: "card", id: table.name }));
    cards.parentElement.hidden = false;
  }
}

// What each card was last drawn for. Thousands of rows are too many to draw at each move of p.
const drawnFor = new Map();

function showTables(choice) {
  for (const table of dataset.tables) {
    const state = JSON.stringify([
      table.key.map(({ name }) => choice[name] ?? choice.address.get(name)),
      choice.show?.startsWith(`${table.name}:`) ? choice.show : null,
    ]);
    if (drawnFor.get(table) !== state) fitTables(fill(byId(table.name), contentsOf(table, choice)));
    drawnFor.set(table, state);
  }
}
