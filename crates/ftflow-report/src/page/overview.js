// What does not change with the failures: the counts against the bound, and the charts.

function tile(figure, unit, ...notes) {
  const headline = html("p", {}, html("strong", {}, figure), ` ${unit}`);
  const note = (it) => (typeof it === "string" ? html("p", { class: "note" }, it) : it);
  return html("div", { class: "card" }, headline, notes.map(note));
}

function tiles() {
  const { edges, kept, lowerBound, optimal, cost, costBound, exposed, cutOff } = counts;
  const width = (count) => `width: ${(100 * count) / Math.max(1, edges)}%`;
  const gauge = html(
    "div",
    { class: "gauge", "aria-hidden": true },
    html("div", { style: width(kept) }),
    html("div", { class: "bound", style: width(lowerBound) }),
  );
  const share = ((100 * (edges - kept)) / Math.max(1, edges)).toFixed(1);
  const isSmallest = kept <= lowerBound || (optimal && cost === null);
  const price = (cost) => cost.toLocaleString("en-US", { maximumSignificantDigits: 12 });
  const unreachable = counts.nodes - counts.reachable;
  return [
    tile(
      grouped(kept),
      `of ${counted(edges, word)} kept`,
      gauge,
      `${grouped(edges - kept)} dropped (${share}%).`,
    ),
    tile(
      grouped(lowerBound),
      "is the lower bound",
      isSmallest
        ? "The result is provably the smallest."
        : `No answer has fewer ${word}s. This one has ${grouped(kept - lowerBound)} more, and is ` +
            "not proven the smallest.",
    ),
    cost !== null &&
      tile(
        price(cost),
        "is the cost",
        optimal
          ? "It is provably the least."
          : `Not proven the least; no answer costs less than ${price(costBound ?? 0)}.`,
      ),
    tile(
      grouped(exposed),
      `of ${counted(counts.audited, targets ? "target" : "node")} exposed`,
      exposed
        ? `They can lose flow even with every ${word} kept; ${grouped(cutOff)} can be cut off.`
        : "The promised failures lower no flow.",
    ),
    tile(
      grouped(counts.reachable),
      `of ${counted(counts.nodes, "node")} reached`,
      unreachable
        ? `${grouped(unreachable)} cannot be reached even in the whole network.`
        : "Every node has a path from a source.",
    ),
  ];
}

/** Bars with their numbers. `series` is the style of each count in a row. */
function chart(title, note, rows, series) {
  if (!rows.length) return null;
  const most = Math.max(1, ...rows.flatMap(([, counts]) => counts));
  const bar = (count, at) =>
    html(
      "div",
      { class: `bar ${series[at]}`, title: series.length > 1 ? series[at] : null },
      html("span", { style: `width: ${(80 * count) / most}%` }),
      grouped(count),
    );
  const row = ([label, counts]) =>
    html(
      "tr",
      {},
      html("th", { scope: "row", class: "number" }, label),
      html("td", {}, counts.map(bar)),
    );
  const keys = series.length > 1 && series.map((it) => [html("span", { class: `key ${it}` }), it]);
  return html(
    "div",
    { class: "card" },
    html("h2", {}, title),
    html("p", { class: "note" }, note, keys),
    html("table", {}, rows.map(row)),
  );
}

function charts() {
  const { worst, degrees, hops } = data.charts;
  const both = ["whole", "kept"];
  const withUnit = (rows, unit) =>
    rows.map(([label, counts]) => [`${label} ${unit}${label === "1" ? "" : "s"}`, counts]);
  return [
    chart(
      "Flow after the worst failures",
      `How many reached nodes keep what flow, up to ${grouped(promise.flow)}.`,
      worst.map(([label, counts]) => [`flow ${label}`, counts]),
      ["kept"],
    ),
    chart(
      word === "link" ? "Links at a node" : "Edges into a node",
      "How many reached nodes have so many.",
      withUnit(degrees, word),
      both,
    ),
    chart(
      "Distance from the source",
      `How many ${word}s start so far out.`,
      withUnit(hops, "hop"),
      both,
    ),
  ];
}
