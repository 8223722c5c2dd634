// The network, the promise, and what failures do to them. Flows, capacities and lengths are
// bigints.
//
// A fault is ["edge", edge], ["edge", edge, units], ["node", node] or ["group", group].
// Nodes and edges are numbered with the drawn ones first.

const data = JSON.parse(byId("data").textContent);
const { word, counts, nodes, edges, groups } = data;
const promise = { ...data.promise, flow: BigInt(data.promise.flow) };
const targets = promise.targets && new Set(promise.targets);
const ruler = new Ruler(edges.length, data.routes ?? {});

/** What to call the network of the result. With added edges, the whole has every candidate. */
const keptWord = data.isAdding ? "planned" : "kept";

/** By kept edge: a failure that needs it, or null if it is spare. Absent if not worked out. */
const reasons = new Map(data.reasons);

/** By exposed node: the flow that the worst faults leave it, and those faults. */
const exposures = new Map(
  data.exposed.map(([node, worst, at]) => [
    node,
    { worst: BigInt(worst), failed: data.threats[at] },
  ]),
);

const isKept = (edge) => edges.kept[edge] === "1";
/** Kept by choice. The other kept edges were there before any were added. */
const isChosen = (edge) => edges.chosen[edge] === "1";
const isLink = (edge) => edges.link[edge] === "1";
/** The capacity of an edge without a limit. */
const UNLIMITED = 2n ** 64n - 1n;
const capacity = (edge) => (edges.capacity ? BigInt(edges.capacity[edge]) : 1n);
const isExposed = (node) => nodes.worst[node] !== nodes.flow[node];

/** Where flows and routes start, and who is owed what from there. */
class View {
  constructor(sources) {
    this.sources = new Set(sources);
    /** The one source, under a promise to pairs. */
    this.source = promise.hasPairs ? sources[0] : null;
    const own = promise.listed?.filter(([from]) => from === this.source);
    /** By target of a listed pair: its flow. */
    this.listed = own && new Map(own.map(([, to, flow]) => [to, BigInt(flow)]));
    const flows = [...(this.listed?.values() ?? [promise.flow])];
    this.mostFlow = flows.reduce((a, b) => (b > a ? b : a), 1n);
  }

  isPromised(node) {
    return !this.sources.has(node) && ((this.listed ?? targets)?.has(node) ?? true);
  }

  canFail(node) {
    return data.isComplete && promise.nodesFail && !this.sources.has(node);
  }

  /** The flow to a promised node with nothing failed. */
  fullFlow(node) {
    if (this === home) return BigInt(nodes.flow[node]);
    this.intact ??= new Scenario(this);
    return this.intact.flows(node).whole;
  }

  isUnreachable(node) {
    return this.isPromised(node) && this.fullFlow(node) === 0n;
  }
}

/** The view at which the page opens. The exposed nodes and the charts are those of this one. */
const home = new View(promise.home);
const viewFrom = (source) => (source === null || source === home.source ? home : new View([source]));

/** The nodes that the reader may choose as the source. */
const sourceChoices = new Set(
  promise.hasPairs && data.isComplete
    ? (promise.listed?.map(([from]) => from) ?? targets ?? nodes.name.keys())
    : [],
);

/** The listed edges at each node. */
const edgesAt = nodes.name.map(() => []);
edges.from.forEach((from, edge) => {
  edgesAt[from].push(edge);
  edgesAt[edges.to[edge]].push(edge);
});

const nodeName = (node) => isolated(nodes.name[node]);

/** The ends of an edge, and which one it is if several join them. */
function edgeName(edge) {
  const [from, to] = [edges.from[edge], edges.to[edge]];
  const isParallel = (other) =>
    isLink(other) === isLink(edge) &&
    ((edges.from[other] === from && edges.to[other] === to) ||
      (isLink(edge) && edges.from[other] === to && edges.to[other] === from));
  const bundle = edgesAt[edgesAt[from].length < edgesAt[to].length ? from : to].filter(isParallel);
  const which = bundle.length > 1 ? ` #${bundle.indexOf(edge) + 1}` : "";
  // The mark keeps the arrow pointing the right way between right-to-left names.
  return [nodeName(from), isLink(edge) ? "\u200e – " : "\u200e → ", nodeName(to), which];
}

/** What the result does with an edge. */
function decision(edge) {
  if (!data.isAdding) return isKept(edge) ? "kept" : "dropped";
  if (!isKept(edge)) return "not chosen";
  return isChosen(edge) ? "added" : "existing";
}

function faultName([kind, item, units]) {
  if (kind === "node") return ["node ", nodeName(item)];
  if (kind === "group") return ["risk group ", isolated(groups[item].name)];
  const isPart = units !== undefined && edges.capacity;
  return [isPart ? `${counted(BigInt(units), "unit")} of ` : "", edgeName(item)];
}

const faultNames = (faults) => joined(faults.map(faultName), " and ");

/** Says where the audit looks from, if the promise does not. */
const fromHome = () => (promise.hasPairs ? [" from ", nodeName(home.source)] : []);

/** Some faults, and the flows and routes that they leave. */
class Scenario {
  /** @param leftOut A kept edge to do without, in the kept network only. */
  constructor(view, faults = [], leftOut = null) {
    this.view = view;
    this.faults = faults;
    this.leftOut = leftOut;
    this.failedNodes = new Set();
    /** By damaged edge: the capacity it has left. */
    this.left = new Map();
    for (const [kind, item, units] of faults) {
      if (kind === "node") this.failedNodes.add(item);
      else if (kind === "group") groups[item].edges.forEach((edge) => this.left.set(edge, 0n));
      else {
        const rest = units === undefined ? 0n : this.capacity(item) - BigInt(units);
        this.left.set(item, rest > 0n ? rest : 0n);
      }
    }
    this.known = new Map();
  }

  isIntact() {
    return !this.faults.length && this.leftOut === null;
  }

  capacity(edge) {
    return this.left.get(edge) ?? capacity(edge);
  }

  find(kind, item) {
    return this.faults.find((fault) => fault[0] === kind && fault[1] === item);
  }

  /** How many of the promise's faults these are, or null if it does not cover their kind. */
  size() {
    if (!promise.edgesFail && this.faults.some(([kind]) => kind === "edge")) return null;
    const size = ([kind, item, units]) =>
      kind === "edge" && promise.unitsFail ? BigInt(units ?? capacity(item)) : 1n;
    return this.faults.reduce((sum, fault) => sum + size(fault), 0n);
  }

  /** The flows to `node` in the whole and in the kept network, up to the promised flow. */
  flows(node) {
    if (!data.isComplete) {
      // Nothing can be failed on such a page, and the audit gave the flows of promised nodes.
      const flow = nodes.flow[node] === null ? null : BigInt(nodes.flow[node]);
      return { whole: flow, kept: flow };
    }
    if (!this.known.has(node)) {
      this.whole ??= this.network(() => true);
      this.kept ??= this.network((edge) => this.keeps(edge));
      const owed = this.view.listed?.get(node) ?? this.view.mostFlow;
      const capped = (flow) => (flow < owed ? flow : owed);
      const [whole, kept] = [this.whole, this.kept].map((it) => capped(it.flowTo(node)));
      this.known.set(node, { whole, kept });
    }
    return this.known.get(node);
  }

  keeps(edge) {
    return isKept(edge) && edge !== this.leftOut;
  }

  /** The shortest routes over the working edges for which `has` holds. */
  tree(has) {
    const step = (node, edge) => {
      const isForward = edges.from[edge] === node;
      const next = isForward ? edges.to[edge] : edges.from[edge];
      const works = has(edge) && this.capacity(edge) > 0n && !this.failedNodes.has(next);
      return works && (isForward || isLink(edge)) ? [[edge, next]] : [];
    };
    const stepsFrom = (node) => edgesAt[node].flatMap((edge) => step(node, edge));
    return new RouteTree(this.view.sources, ruler, stepsFrom);
  }

  /** The lengths of the shortest routes to `node` in both networks, or null where there is none. */
  lengths(node) {
    this.trees ??= { whole: this.tree(() => true), kept: this.tree((edge) => this.keeps(edge)) };
    return { whole: this.trees.whole.distance(node), kept: this.trees.kept.distance(node) };
  }

  /** Those routes. That of the whole network is null unless it is the shorter. */
  routes(node) {
    const { whole, kept } = this.lengths(node);
    return {
      whole: whole === kept ? null : this.trees.whole.route(node),
      kept: this.trees.kept.route(node),
    };
  }

  /** Whether the kept network breaks the limit on the route to `node`, or has lost that route. */
  isTooLong(node) {
    if (!ruler.hasLimit || !data.isComplete) return false;
    const { whole, kept } = this.lengths(node);
    return whole !== null && (kept === null || kept > ruler.allowed(whole));
  }

  /** The working edges for which `has` holds. For node-disjoint paths, nodes are split in two. */
  network(has) {
    const count = nodes.name.length;
    const { sources, mostFlow } = this.view;
    const split = promise.nodeDisjoint;
    const network = new Network(split ? 2 * count : count, mostFlow);
    const exit = (node) => (split && !sources.has(node) ? count + node : node);
    for (const node of range(count)) {
      if (sources.has(node)) network.isSource[node] = 1;
      else if (split) network.join(node, exit(node), 1n, 0n);
    }
    edges.from.forEach((from, edge) => {
      const to = edges.to[edge];
      if (!has(edge) || this.failedNodes.has(from) || this.failedNodes.has(to)) return;
      const units = this.capacity(edge);
      network.join(exit(from), to, units, isLink(edge) && !split ? units : 0n);
      if (isLink(edge) && split) network.join(exit(to), from, units, 0n);
    });
    return network;
  }

  /** The verdicts on the drawn nodes, and on as many further ones as can be had at once. */
  verdicts() {
    const MOST_WORK = 2e7;
    const hasTime = () =>
      data.isComplete &&
      !this.isIntact() &&
      (this.whole?.work ?? 0) + (this.kept?.work ?? 0) < MOST_WORK;
    if (!this.surveyed) {
      this.surveyed = [];
      for (
        let node = 0;
        node < nodes.name.length && (node < counts.drawnNodes || hasTime());
        node++
      ) {
        this.surveyed.push(this.verdict(node));
      }
    }
    return this.surveyed;
  }

  /**
   * How `node` fares: "source", "failed", "short" (less in the kept network than in the whole),
   * "long" (a route beyond the limit), "hurt" (less than with nothing failed) or "fine".
   */
  verdict(node) {
    if (this.view.sources.has(node)) return "source";
    if (this.failedNodes.has(node)) return "failed";
    if (!this.view.isPromised(node)) return "fine";
    const { whole, kept } = this.flows(node);
    if (kept < whole) return "short";
    if (this.isTooLong(node)) return "long";
    return whole < this.view.fullFlow(node) ? "hurt" : "fine";
  }
}
