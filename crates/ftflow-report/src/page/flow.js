// Maximum flows from a set of sources, by shortest augmenting paths, up to a limit.

/** A flow network. Arcs come in pairs, so that `arc ^ 1` is the reverse of `arc`. */
class Network {
  /** @param {bigint} limit The most flow to look for. */
  constructor(nodeCount, limit) {
    // Plain numbers are faster, and exact while no residual capacity can pass 2^53.
    this.amount = limit < 2n ** 52n ? Number : BigInt;
    this.limit = this.amount(limit);
    this.first = new Int32Array(nodeCount).fill(-1);
    this.next = [];
    this.head = [];
    this.residual = [];
    this.isSource = new Uint8Array(nodeCount);
    this.seen = new Int32Array(nodeCount);
    this.stamp = 0;
    /** How many arcs all searches have looked at. */
    this.work = 0;
    this.onward = new Int32Array(nodeCount);
  }

  /** Joins two nodes, with a capacity each way. */
  join(from, to, forward, backward) {
    for (const [tail, head, capacity] of [
      [from, to, forward],
      [to, from, backward],
    ]) {
      this.next.push(this.first[tail]);
      this.first[tail] = this.head.length;
      this.head.push(head);
      this.residual.push(capacity < this.limit ? this.amount(capacity) : this.limit);
    }
  }

  /** The flow to `target`, as a bigint. */
  flowTo(target) {
    if (this.isSource[target]) return BigInt(this.limit);
    const { residual } = this;
    const pushed = [];
    let flow = this.amount(0);
    while (flow < this.limit) {
      const path = this.findPath(target);
      if (!path) break;
      const least = (amount, arc) => (residual[arc] < amount ? residual[arc] : amount);
      const amount = path.reduce(least, this.limit - flow);
      this.push(path, amount);
      pushed.push([path, amount]);
      flow += amount;
    }
    for (const [path, amount] of pushed.reverse()) this.push(path, -amount);
    // No cut below the limit parts this node from the sources, so it can serve as one of them.
    // That keeps later searches short.
    if (flow === this.limit) this.isSource[target] = 1;
    return BigInt(flow);
  }

  push(path, amount) {
    for (const arc of path) {
      this.residual[arc] -= amount;
      this.residual[arc ^ 1] += amount;
    }
  }

  /** The arcs of a shortest path with room left, searched backwards from `target`. */
  findPath(target) {
    const { first, next, head, residual, seen, onward, isSource } = this;
    const stamp = ++this.stamp;
    const queue = [target];
    seen[target] = stamp;
    for (const node of queue) {
      for (let arc = first[node]; arc >= 0; arc = next[arc]) {
        const other = head[arc];
        this.work++;
        if (seen[other] === stamp || residual[arc ^ 1] <= 0) continue;
        seen[other] = stamp;
        onward[other] = arc ^ 1;
        if (isSource[other]) {
          const path = [];
          for (let at = other; at !== target; at = head[onward[at]]) path.push(onward[at]);
          return path;
        }
        queue.push(other);
      }
    }
    return null;
  }
}
