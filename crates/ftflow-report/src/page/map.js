// The map: zooming, pointing, and the signs that show a scenario on it.

const SHAPES = {
  cross: "M0-3l4.5-4.5l3 3L3 0l4.5 4.5l-3 3L0 3l-4.5 4.5l-3-3L-3 0l-4.5-4.5l3-3z",
  warning: "M0 9L-9-6H9z",
  origin: "M-8-8H8V8H-8z",
  shortfall: "M0-10L10 0L0 10L-10 0z",
};

/** By verdict on a node: its shape. */
const SIGNS = { failed: "cross", hurt: "warning", short: "shortfall", long: "shortfall" };

const shape = (name, scale = 1) =>
  svg("path", { class: name, d: SHAPES[name], transform: `scale(${scale})` });

const numbersIn = (text) => text.match(/-?[\d.]+/g).map(Number);

/** The point at `t` of a quadratic curve. */
function along([ax, ay, cx, cy, bx, by], t) {
  const [a, c, b] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
  return [a * ax + c * cx + b * bx, a * ay + c * cy + b * by];
}

function distanceToSegment([x, y], [ax, ay], [bx, by]) {
  const [dx, dy] = [bx - ax, by - ay];
  const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - ax - t * dx, y - ay - t * dy);
}

class NetworkMap {
  /** `click` and `describe` are given `[kind, item]` for a node or an edge. */
  constructor(frame, click, describe) {
    this.frame = frame;
    this.picture = frame.querySelector("svg");
    const all = (selector) => [...this.picture.querySelectorAll(selector)];
    this.elements = {
      node: all(".node"),
      edge: all(".edge").sort((a, b) => a.dataset.edge - b.dataset.edge),
    };
    this.names = all(".name");
    this.points = this.elements.node.map((node) => numbersIn(node.getAttribute("transform")));
    this.curves = this.elements.edge.map((edge) => {
      const curve = numbersIn(edge.firstChild.getAttribute("d"));
      return range(13).map((step) => along(curve, step / 12));
    });
    this.radius = parseFloat(this.picture.style.getPropertyValue("--radius"));
    this.size = numbersIn(this.picture.getAttribute("viewBox")).slice(2);
    this.weight = parseFloat(this.picture.style.getPropertyValue("--weight"));
    // Names lie over the signs, and under the badges.
    [this.signs, this.badges] = [svg("g"), svg("g")];
    this.names[0].before(this.signs);
    this.picture.append(this.badges);
    // Routes lie under the edges, like the strokes of a highlighter.
    this.routes = svg("g");
    this.picture.querySelector(".paper").after(this.routes);
    this.elements.node.forEach((element, node) => {
      if (!isExposed(node)) return;
      element.classList.add("exposed");
      element.append(svg("circle", { class: "dot sign", r: Math.max(1.3, 0.36 * this.radius) }));
    });
    this.fit();
    this.watchPointer(click, describe);
    this.watchKeys();
  }

  fit() {
    this.look(
      this.size.map((size) => size / 2),
      1,
    );
  }

  look(centre, zoom) {
    this.centre = centre.map((x, axis) => Math.max(0, Math.min(this.size[axis], x)));
    const size = this.size.map((size) => size / zoom);
    const corner = this.centre.map((x, axis) => x - size[axis] / 2);
    this.picture.setAttribute("viewBox", [...corner, ...size].join(" "));
    if (zoom === this.zoom) return;
    this.zoom = zoom;
    // In a small window, zooming first brings marks and names up to their full size.
    const shrink = Math.min(1, this.picture.getScreenCTM().a / zoom);
    const spread = (this.spread = Math.max(1, zoom * shrink));
    this.picture.style.setProperty("--unit", 1 / spread);
    this.picture.style.setProperty("--weight", Math.min(1, this.weight * Math.sqrt(spread)));
    this.names.forEach((name) => name.classList.toggle("crowded", name.dataset.zoom > spread));
  }

  /** Zooms by `factor`, and keeps the point `fixed` where it is. */
  zoomBy(factor, fixed = this.centre) {
    const zoom = Math.min(64, this.zoom * factor);
    if (zoom <= 1) return this.fit();
    this.look(
      fixed.map((x, axis) => x + ((this.centre[axis] - x) * this.zoom) / zoom),
      zoom,
    );
  }

  /** Moves the map if the node or edge is out of sight. */
  reveal([kind, item]) {
    const point = kind === "node" ? this.points[item] : this.curves[item]?.[6];
    const isOut = (x, axis) => Math.abs(x - this.centre[axis]) > this.size[axis] / this.zoom / 2;
    if (point?.some(isOut)) this.look(point, this.zoom);
  }

  pointOf(event) {
    const inverse = this.picture.getScreenCTM().inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(inverse);
    return [x, y];
  }

  /** The node under the pointer, or else the nearest edge, so that thin lines are easy to hit. */
  pick(event) {
    const point = this.pointOf(event);
    const nearest = (kind, distances, reach) => {
      const least = Math.min(...distances);
      return least <= reach / this.spread ? [kind, distances.indexOf(least)] : null;
    };
    const toNode = ([x, y]) => Math.hypot(x - point[0], y - point[1]);
    const keptOnly = this.frame.classList.contains("kept-only");
    const toEdge = (curve, edge) =>
      keptOnly && !this.elements.edge[edge].matches(".kept, .failed")
        ? Infinity
        : Math.min(...curve.slice(1).map((end, at) => distanceToSegment(point, curve[at], end)));
    return (
      nearest("node", this.points.map(toNode), this.radius + 2) ??
      nearest("edge", this.curves.map(toEdge), 9)
    );
  }

  watchPointer(click, describe) {
    const { frame } = this;
    let drag = null;
    frame.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      drag = { x: event.clientX, y: event.clientY, held: this.pointOf(event), moved: false };
      frame.setPointerCapture(event.pointerId);
    });
    frame.addEventListener("pointermove", (event) => {
      if (!drag) return this.hover(this.pick(event), event, describe);
      drag.moved ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > 4;
      if (!drag.moved) return;
      const now = this.pointOf(event);
      this.look(
        this.centre.map((x, axis) => x + drag.held[axis] - now[axis]),
        this.zoom,
      );
    });
    frame.addEventListener("pointerup", (event) => {
      const picked = drag && !drag.moved && this.pick(event);
      drag = null;
      this.hover(null);
      if (picked) click(picked);
    });
    frame.addEventListener("pointercancel", () => (drag = null));
    frame.addEventListener("pointerleave", () => this.hover(null));
    // A plain wheel scrolls the page. A pinch arrives as a wheel with Ctrl.
    const wheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(2 ** -Math.max(-0.5, Math.min(0.5, event.deltaY / 100)), this.pointOf(event));
    };
    frame.addEventListener("wheel", wheel, { passive: false });
  }

  hover(picked, event, describe) {
    const tip = byId("tip");
    this.mark("hovered", picked ? [this.elements[picked[0]][picked[1]]] : []);
    this.frame.classList.toggle("pointing", picked !== null);
    tip.hidden = !picked;
    if (!picked) return;
    fill(tip, describe(picked));
    const box = this.frame.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top];
    tip.style.left = `${x > box.width / 2 ? x - tip.offsetWidth - 12 : x + 14}px`;
    tip.style.top = `${y > box.height / 2 ? y - tip.offsetHeight - 10 : y + 16}px`;
  }

  watchKeys() {
    const ways = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    const factors = { "+": 1.5, "=": 1.5, "-": 1 / 1.5, 0: 0 };
    this.frame.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const way = ways[event.key];
      if (way)
        this.look(
          this.centre.map((x, axis) => x + (60 * way[axis]) / this.zoom),
          this.zoom,
        );
      else if (event.key in factors) this.zoomBy(factors[event.key]);
      else return;
      event.preventDefault();
    });
  }

  /** Gives the class `name` to `elements` alone. Those that are not drawn are undefined. */
  mark(name, elements) {
    this.picture.querySelectorAll(`.${name}`).forEach((it) => it.classList.remove(name));
    elements.forEach((element) => element?.classList.add(name));
  }

  /** Shows the faults, the nodes that suffer, the selection, and rings round the nodes `ringed`. */
  show(scenario, selected, ringed) {
    /** With more nodes than this to number, the numbers would hide the map. */
    const MOST_BADGES = 16;
    const { edge: lines } = this.elements;
    const atFailedNodes = [...scenario.failedNodes].flatMap((node) => edgesAt[node]);
    const damaged = [...scenario.left.keys()].filter((edge) => lines[edge]);
    this.mark(
      "failed",
      [...damaged, ...atFailedNodes].map((edge) => lines[edge]),
    );
    this.mark("left-out", [lines[scenario.leftOut]]);
    this.mark("selected", selected?.[0] === "edge" ? [lines[selected[1]]] : []);

    const sign = (point, ...content) =>
      svg("g", { transform: `translate(${point})` }, svg("g", { class: "sign" }, content));
    const scale = Math.max(0.55, this.radius / 5.5);
    const signs = damaged.map((edge) => sign(this.curves[edge][6], shape("cross")));
    const origin = this.points[scenario.view.source];
    if (origin) signs.push(sign(origin, shape("origin", Math.max(0.75, scale))));
    const suffering = [];
    this.points.forEach((point, node) => {
      const verdict = scenario.verdict(node);
      const name = SIGNS[verdict];
      if (name) signs.push(sign(point, shape(name, name === "cross" ? 1.4 : scale)));
      if (verdict === "hurt" || verdict === "short") suffering.push(node);
    });
    ringed = ringed.filter((node) => this.points[node]);
    for (const node of ringed) {
      signs.push(sign(this.points[node], svg("circle", { class: "ring", r: 13 * scale })));
    }
    const few = suffering.length <= MOST_BADGES;
    const numbered = few ? suffering : ringed.filter((node) => suffering.includes(node));
    const badge = (node) => sign(this.points[node], this.badge(node, scenario.flows(node), scale));
    fill(this.badges, numbered.map(badge));
    const named = [scenario.view.source, ...(ringed.length <= 3 ? ringed : [])];
    this.mark("shown", named.map((node) => this.names[node]));
    this.frame.classList.toggle("away", scenario.view !== home);
    fill(this.signs, signs);
  }

  /** Highlights a route in the kept network, and where one in the whole leaves it. */
  trace(routes) {
    const kept = new Set(routes.kept?.edges);
    const stroke = (kind) => {
      const isDrawn = (edge) => this.elements.edge[edge] && !(kind === "whole" && kept.has(edge));
      const drawn = (routes[kind]?.edges ?? []).filter(isDrawn);
      const d = drawn.map((edge) => this.elements.edge[edge].firstChild.getAttribute("d")).join("");
      return d ? svg("path", { class: `route route-${kind}`, d }) : null;
    };
    fill(this.routes, stroke("kept"), stroke("whole"));
  }

  /** Both flows of a node, on the side away from its name. */
  badge(node, { whole, kept }, scale) {
    const text = `${grouped(whole)} | ${grouped(kept)}`;
    const width = 6.6 * text.length + 4;
    const side = this.names[node].firstChild.getAttribute("y") > 0 ? -1 : 1;
    return svg(
      "g",
      { class: "badge", transform: `translate(0 ${side * (10 + 10 * scale)})` },
      svg("rect", { x: -width / 2, y: -8, width, height: 16, rx: 4 }),
      svg("text", {}, text),
    );
  }
}

function legend() {
  const line = (kind) =>
    svg("g", { class: `edge ${kind}` }, svg("path", { class: "line", d: "M-13 0H13" }));
  const node = (kind, ...marks) => svg("g", { class: `node ${kind}` }, marks);
  const route = (kind) => svg("path", { class: `route route-${kind}`, d: "M-8 0H8" });
  const circle = (style, r) => svg("circle", { class: style, r });
  const entry = (text, picture) =>
    html("li", {}, svg("svg", { class: "ftflow-map", viewBox: "-13 -10 26 20" }, picture), text);
  return [
    entry(data.isAdding ? "existing" : "kept", line("kept")),
    data.isAdding && entry("added", line("kept added")),
    entry(data.isAdding ? "not chosen" : "dropped", line("dropped")),
    entry("source", node("source", svg("path", { class: "mark", d: "M-7-7H7V7H-7z" }))),
    entry("exposed", node("exposed", circle("mark", 5.5), circle("dot", 2))),
    document.querySelector(".unreached") &&
      entry("unreachable", node("unreached", circle("mark", 5.5))),
    data.isComplete && [
      entry("failed", shape("cross")),
      entry(`loses flow (whole | ${keptWord})`, shape("warning", 0.9)),
      entry(`less${ruler.hasLimit ? " or too long" : ""} in ${keptWord}`, shape("shortfall", 0.85)),
      entry("route", route("kept")),
      entry("shorter route in whole", route("whole")),
    ],
  ];
}
