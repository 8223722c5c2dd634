// Building the page. Text only ever enters it as text nodes, so a name cannot become markup.

const byId = (id) => document.getElementById(id);

/** Gives `element` its attributes, with functions as listeners, and its children. */
function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== null) element.setAttribute(name, value);
  }
  return fill(element, children);
}

/** Replaces the content of `element`. Lists are flattened, and `null` and `false` left out. */
function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((it) => it !== null && it !== false));
  return element;
}

function html(tag, attributes = {}, ...children) {
  return dress(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  const namespace = document.querySelector("svg").namespaceURI;
  return dress(document.createElementNS(namespace, tag), attributes, children);
}

/** `key` names the button across redraws, so that it keeps the keyboard's focus. */
function button(key, style, click, ...children) {
  return html("button", { "data-key": key, class: style, click }, children);
}

/** Text from the file, which may run from right to left without turning its surroundings. */
const isolated = (text) => html("bdi", {}, text);

const sentence = (...content) => html("p", {}, content);
const note = (...content) => html("p", { class: "note" }, content);

const grouped = (number) => number.toLocaleString("en-US");
const counted = (number, noun) => `${grouped(number)} ${noun}${Number(number) === 1 ? "" : "s"}`;
/** A cost or a length, with all its digits. */
const exactly = (number) => number.toLocaleString("en-US", { maximumSignificantDigits: 21 });
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const joined = (items, between) => items.flatMap((item, at) => (at ? [between, item] : [item]));
const range = (count) => Array.from({ length: count }, (_, at) => at);
const numberCell = (text, attributes = {}) => html("td", { class: "number", ...attributes }, text);

/** A table. A heading that starts with `#` stands over numbers. */
function table(headings, rows) {
  const heading = (text) =>
    html("th", { scope: "col", class: text[0] === "#" ? "number" : null }, text.replace(/^#/, ""));
  const head = html("thead", {}, html("tr", {}, headings.map(heading)));
  return html("table", {}, head, html("tbody", {}, rows));
}
