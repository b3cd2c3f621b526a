// Building elements. Text only ever enters the page as text nodes, never as markup.

const byId = (id) => document.getElementById(id);

function filledIn(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

/** An attribute that is a function listens for the event of its name. */
function element(tag, attributes = {}, ...children) {
  return filledIn(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return filledIn(document.createElementNS(byId("curve").namespaceURI, tag), attributes, children);
}

function fill(node, ...children) {
  node.replaceChildren();
  return filledIn(node, {}, children);
}

function button(attributes, ...children) {
  return element("button", { type: "button", ...attributes }, children);
}

const spaced = (name) => name.replaceAll("_", " ");
// Browsers know no place to break the one word that is too long for a phone's column.
const hyphenated = (name) => spaced(name).replace("nondegenerate", "non\u00addegenerate");
const minus = (number) => String(number).replace("-", "−");
const clipped = (text, length = 24) => (text.length > length ? `${text.slice(0, length)}…` : text);

/** The text of a key's cell. "none" would read as no activators. */
function keyText(name, text) {
  return name === "activating" && text === "none" ? "no signs" : clipped(text);
}

/** A description, with the p of Pr_p and the k of PCE_k lowered. */
function formulas(text) {
  return text.split(/_([pk])\b/).map((piece, i) => (i % 2 ? element("sub", {}, piece) : piece));
}

function equation(name, value) {
  return element(
    "span",
    { class: "equation" },
    element("var", {}, name),
    ` = ${clipped(String(value))}`,
  );
}

function readable(text) {
  const isWord = /^[a-z]/.test(text);
  const [mantissa, power] = isWord ? [text] : rounded(text);
  const scale =
    power && element("span", { class: "scale" }, "× 10", element("sup", {}, minus(power)));
  // A long count may break, but only after a comma.
  const groups = mantissa.split(/(?<=,)/).map((group, i) => [i > 0 && element("wbr"), group]);
  return element("span", { class: "rounded" }, groups, scale && [" ", scale]);
}

/** A button that copies the text of `source`, and leaves it selected if the browser will not. */
function copier(source, what) {
  const label = element("span", { "aria-live": "polite" }, "Copy");
  async function click() {
    let copied = true;
    try {
      await navigator.clipboard.writeText(source.textContent);
    } catch {
      getSelection().selectAllChildren(source);
      copied = document.execCommand("copy");
    }
    label.textContent = copied ? "Copied" : "Selected";
    setTimeout(() => (label.textContent = "Copy"), 1500);
  }
  return button({ class: "copy", title: `Copy ${what}`, click }, label);
}

function copyable(text, what, kind) {
  const code = element("code", { class: kind }, text);
  return element("div", { class: "copyable" }, code, copier(code, what));
}
