// What does not change with the failures: the counts against the bound, and the charts.

function tile(figure, unit, ...notes) {
  const headline = html("p", {}, html("strong", {}, figure), ` ${unit}`);
  const line = (it) => (it instanceof Element ? it : note(it));
  return html("div", { class: "card" }, headline, notes.map(line));
}

/** How many edges were chosen. The lower bound is marked if their number is what was minimised. */
function chosenTile() {
  const { choices, chosen, lowerBound, cost } = counts;
  const width = (count) => `width: ${(100 * count) / Math.max(1, choices)}%`;
  const gauge = html(
    "div",
    { class: "gauge", "aria-hidden": true },
    html("div", { style: width(chosen) }),
    cost === null && html("div", { class: "bound", style: width(lowerBound) }),
  );
  if (data.isAdding) {
    const whole = "The whole network is the one with all of them.";
    return tile(grouped(chosen), `of ${counted(choices, "candidate")} added`, gauge, whole);
  }
  const share = ((100 * (choices - chosen)) / Math.max(1, choices)).toFixed(1);
  const dropped = `${grouped(choices - chosen)} dropped (${share}%).`;
  return tile(grouped(chosen), `of ${counted(choices, word)} kept`, gauge, dropped);
}

function tiles() {
  const { lowerBound, cost, exposed, cutOff } = counts;
  const unreachable = counts.nodes - counts.reachable;
  const audited = counted(counts.audited, targets || promise.listed ? "target" : "node");
  const best = data.isAdding ? "every candidate" : `every ${word} kept`;
  return [
    chosenTile(),
    cost === null
      ? tile(grouped(lowerBound), "is the lower bound", data.optimality)
      : tile(exactly(cost), "is the cost", data.optimality),
    data.routes &&
      tile(times(data.routes.worst ?? Infinity), "is the worst stretch", data.routes.worstText),
    tile(
      grouped(exposed),
      `of ${audited} exposed`,
      exposed
        ? ["They can lose flow", fromHome(), ` even with ${best}; ${grouped(cutOff)} can be cut off.`]
        : ["The promised failures lower no flow", fromHome(), "."],
    ),
    !promise.hasPairs &&
      (unreachable > 0 || !data.routes) &&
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
  const key = (it) => html("span", { class: "keyed" }, html("span", { class: `key ${it}` }), it);
  const keys = series.length > 1 && series.map(key);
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
  const both = ["whole", keptWord];
  const withUnit = (rows, unit) =>
    rows.map(([label, counts]) => [`${label} ${unit}${label === "1" ? "" : "s"}`, counts]);
  return [
    chart(
      "Flow after the worst failures",
      ["How many reached nodes keep what flow", fromHome(), `, up to ${grouped(promise.flow)}.`],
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
      promise.hasPairs ? ["Distance", fromHome()] : "Distance from the source",
      `How many ${word}s start so far out.`,
      withUnit(hops, "hop"),
      both,
    ),
  ];
}
