// Shortest routes. Lengths are bigint multiples of one grain, a power of ten, so that they add up
// and compare as exact decimals, like the command's: 0.1 + 0.2 is 0.3.

/** The shortest decimal that reads back as `number`: its digits, and their power of ten. */
function decimal(number) {
  const [mantissa, power] = number.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  return [BigInt(digits), Number(power) - (digits.length - 1)];
}

/** The length of each edge, and how long a route may be. */
class Ruler {
  /** @param lengths By edge, or null to count edges. */
  constructor(lengths, { longest = 1, stretch = null, within = null }) {
    /** As in the command, digits further than this below the longest edge are cut off. */
    const DIGITS = 27;
    const finest = (lengths ?? []).reduce((least, it) => Math.min(least, decimal(it)[1]), 0);
    const [digits, power] = decimal(longest);
    this.power = Math.max(finest, String(digits).length + power - DIGITS);
    this.grains = lengths?.map((length) => this.inGrains(length));
    this.hasLimit = stretch !== null || within !== null;
    this.stretch = decimal(stretch ?? 1);
    this.within = within ?? 0;
    this.withinGrains = this.inGrains(this.within);
  }

  /** `amount` times ten to the `power`, rounded down. */
  static scaled(amount, power) {
    const scale = 10n ** BigInt(Math.abs(power));
    return power < 0 ? amount / scale : amount * scale;
  }

  inGrains(number) {
    const [digits, power] = decimal(number);
    return Ruler.scaled(digits, power - this.power);
  }

  of(edge) {
    return this.grains?.[edge] ?? 1n;
  }

  /** The longest route allowed to a node that the whole network has at `distance`. */
  allowed(distance) {
    const stretched = Ruler.scaled(distance * this.stretch[0], this.stretch[1]);
    return stretched > this.withinGrains ? stretched : this.withinGrains;
  }

  /** That limit for the reader, not rounded down to grains. */
  spellAllowed(distance) {
    const [digits, power] = this.stretch;
    return exactly(Math.max(Number(`${distance * digits}e${power + this.power}`), this.within));
  }

  spell(length) {
    return exactly(Number(`${length}e${this.power}`));
  }
}

/** A binary heap of arrays, which gives up the one with the least first item. */
class Heap {
  items = [];

  push(item) {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && item[0] < items[(at - 1) >> 1][0]; at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1];
    }
    items[at] = item;
  }

  pop() {
    const { items } = this;
    const [least, last] = [items[0], items.pop()];
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1][0] < items[child][0]) child++;
      if (items[child][0] >= last[0]) break;
      items[at] = items[child];
      at = child;
    }
    if (items.length) items[at] = last;
    return least;
  }
}

/** The shortest routes from a set of sources, by Dijkstra's method. */
class RouteTree {
  /** @param stepsFrom Gives `[edge, next node]` for each way out of a node. */
  constructor(sources, ruler, stepsFrom) {
    /** By reached node: its distance, and the node and the edge before it. */
    this.reached = new Map();
    const heap = new Heap();
    for (const source of sources) this.reached.set(source, { distance: 0n });
    const leave = (from, distance) => {
      for (const [edge, to] of stepsFrom(from)) {
        if (!this.reached.has(to)) heap.push([distance + ruler.of(edge), to, from, edge]);
      }
    };
    for (const source of sources) leave(source, 0n);
    while (heap.items.length) {
      const [distance, node, from, edge] = heap.pop();
      if (this.reached.has(node)) continue;
      this.reached.set(node, { distance, from, edge });
      leave(node, distance);
    }
  }

  /** Null if `node` is not reached. */
  distance(node) {
    return this.reached.get(node)?.distance ?? null;
  }

  /** The nodes and the edges on the way to `node`, or null. */
  route(node) {
    if (!this.reached.has(node)) return null;
    const route = { nodes: [node], edges: [] };
    for (let at = this.reached.get(node); "edge" in at; at = this.reached.get(at.from)) {
      route.nodes.push(at.from);
      route.edges.push(at.edge);
    }
    return { nodes: route.nodes.reverse(), edges: route.edges.reverse() };
  }
}
