// The network, the promise, and what failures do to them. Flows and capacities are bigints.
//
// A fault is ["edge", edge], ["edge", edge, units], ["node", node] or ["group", group].
// Nodes and edges are numbered with the drawn ones first.

const data = JSON.parse(byId("data").textContent);
const { word, counts, nodes, edges, groups } = data;
const promise = { ...data.promise, flow: BigInt(data.promise.flow) };
const sources = new Set(promise.sources);
const targets = promise.targets && new Set(promise.targets);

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
const isLink = (edge) => edges.link[edge] === "1";
/** The capacity of an edge without a limit. */
const UNLIMITED = 2n ** 64n - 1n;
const capacity = (edge) => (edges.capacity ? BigInt(edges.capacity[edge]) : 1n);
const isPromised = (node) => !sources.has(node) && (!targets || targets.has(node));
const isUnreachable = (node) => nodes.flow[node] === 0;
const isExposed = (node) => nodes.worst[node] !== nodes.flow[node];
const canFail = (node) => data.isComplete && promise.nodesFail && !sources.has(node);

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

function faultName([kind, item, units]) {
  if (kind === "node") return ["node ", nodeName(item)];
  if (kind === "group") return ["risk group ", isolated(groups[item].name)];
  const isPart = units !== undefined && edges.capacity;
  return [isPart ? `${counted(BigInt(units), "unit")} of ` : "", edgeName(item)];
}

const faultNames = (faults) => joined(faults.map(faultName), " and ");

/** Some faults, and the flows that they leave. */
class Scenario {
  /** @param leftOut A kept edge to do without, in the kept network only. */
  constructor(faults = [], leftOut = null) {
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
      this.kept ??= this.network((edge) => isKept(edge) && edge !== this.leftOut);
      this.known.set(node, { whole: this.whole.flowTo(node), kept: this.kept.flowTo(node) });
    }
    return this.known.get(node);
  }

  /** The working edges for which `has` holds. For node-disjoint paths, nodes are split in two. */
  network(has) {
    const count = nodes.name.length;
    const split = promise.nodeDisjoint;
    const network = new Network(split ? 2 * count : count, promise.flow);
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
   * "hurt" (less than with nothing failed) or "fine".
   */
  verdict(node) {
    if (sources.has(node)) return "source";
    if (this.failedNodes.has(node)) return "failed";
    if (!isPromised(node)) return "fine";
    const { whole, kept } = this.flows(node);
    if (kept < whole) return "short";
    return whole < BigInt(nodes.flow[node]) ? "hurt" : "fine";
  }
}
