// The tables of nodes and edges. With the search box, they reach all that the map does.

const nodeButton = (page, place, node) =>
  button(`${place} node ${node}`, "plain", () => page.visit(["node", node]), nodeName(node));

const edgeHeadings = () => [capitalised(word), "Decision", ...(data.isComplete ? ["What if"] : [])];

function edgeCells(page, place, edge) {
  const open = () => page.visit(["edge", edge]);
  return [
    html("td", {}, button(`${place} open ${edge}`, "plain", open, edgeName(edge))),
    html("td", {}, decision(edge), reasons.get(edge) === null && ", spare"),
    data.isComplete && html("td", {}, failButton(page, place, ["edge", edge], "Fail")),
  ];
}

const collator = new Intl.Collator("en", { numeric: true });
const byName = (a, b) => collator.compare(nodes.name[a], nodes.name[b]);
const drawnByName = range(counts.drawnNodes).sort(
  (a, b) => home.isUnreachable(a) - home.isUnreachable(b) || byName(a, b),
);

/** Whether the table of nodes has the lengths of routes. */
const showsLengths = data.routes !== null && data.isComplete;

/** The nodes that suffer, worst first, and then the other drawn ones, the most stretched first. */
function nodesByVerdict({ scenario, victim }) {
  const verdicts = scenario.verdicts();
  const undrawn = range(verdicts.length).slice(counts.drawnNodes);
  const having = (verdict, among) => among.filter((node) => verdicts[node] === verdict);
  const stretch = (node) => (showsLengths ? (growth(scenario.lengths(node)) ?? 1) : 1);
  const rank = (node) => (scenario.view.isPromised(node) ? Math.min(stretch(node), 1e300) : 0);
  const listed = [
    ...(victim === null ? [] : [victim]),
    ...["short", "long", "hurt", "failed"].flatMap((it) => having(it, [...drawnByName, ...undrawn])),
    ...having("fine", drawnByName).sort((a, b) => rank(b) - rank(a)),
    ...having("source", drawnByName),
  ];
  return [...new Set(listed)];
}

/** A word on how a node stands, whatever has failed. */
function standing(view, node) {
  if (!view.isPromised(node)) return "not a target";
  if (view.isUnreachable(node)) return "unreachable";
  return view === home && isExposed(node) ? "exposed" : "";
}

function lengthCells(scenario, node) {
  const lengths = scenario.lengths(node);
  const cell = (length) => numberCell(length === null ? "–" : ruler.spell(length));
  const factor = growth(lengths);
  return [cell(lengths.whole), cell(lengths.kept), numberCell(factor > 1 ? times(factor) : "")];
}

function flowsTitle(view) {
  const from = view.source !== null && [" from ", nodeName(view.source)];
  const most = view.listed ? "what it is owed" : grouped(view.mostFlow);
  return showsLengths
    ? [`Flow, up to ${most}, and shortest route`, from]
    : ["Flow", from, ` to each node, up to ${most}`];
}

function nodeHeadings() {
  if (!showsLengths) return ["Node", "#Whole", `#${capitalised(keptWord)}`, "#State"];
  const both = (what) => [`#${what}\nwhole`, `#${what}\n${keptWord}`];
  return ["Node", ...both("Flow"), ...both("Route"), "#Stretch", "#State"];
}

/** Each node's flows and routes in the whole and in the kept network. */
function flowTable(page) {
  const { scenario } = page;
  const row = (node) => {
    const verdict = scenario.verdict(node);
    const words = {
      short: "◆ less",
      long: "◆ too long",
      hurt: "▼ loses",
      failed: "✕ failed",
      source: "source",
    };
    const flows = verdict === "source" || verdict === "failed" ? {} : scenario.flows(node);
    const cell = (flow) => numberCell(flow === undefined || flow === null ? "–" : grouped(flow));
    return html(
      "tr",
      { class: verdict, "data-node": node },
      html("td", {}, nodeButton(page, "flows", node)),
      cell(flows.whole),
      cell(flows.kept),
      showsLengths && lengthCells(scenario, node),
      numberCell(words[verdict] ?? standing(scenario.view, node)),
    );
  };
  const isPartial = nodes.name.length < counts.nodes;
  return [
    page.pages("flows", nodeHeadings(), page.found ?? nodesByVerdict(page), row),
    page.found &&
      isPartial &&
      note(`The page lists ${grouped(nodes.name.length)} of ${counted(counts.nodes, "node")}.`),
  ];
}

function exposedTable(page) {
  if (!counts.exposed) return null;
  const row = (node) => {
    const { worst, failed } = exposures.get(node);
    const replay = () => page.replayOnMap(failed, node);
    return html(
      "tr",
      {},
      html("td", {}, nodeButton(page, "exposed", node)),
      numberCell(grouped(BigInt(nodes.flow[node]))),
      numberCell(grouped(worst)),
      html("td", {}, faultNames(failed)),
      data.isComplete && html("td", {}, button(`worst ${node}`, "chip", replay, "Replay")),
    );
  };
  const headings = ["Node", "#Flow", "#At worst", "After the loss of"];
  if (data.isComplete) headings.push("What if");
  return page.pages("exposed", headings, [...exposures.keys()].filter(page.matches), row);
}

function exposedNote() {
  const loss = `the loss of ${promise.losses}`;
  if (!counts.exposed)
    return ["None: no flow", fromHome(), `, up to ${grouped(promise.flow)}, is lowered by ${loss}.`];
  return [
    ["These can lose flow", fromHome()],
    ` to ${loss}, in the whole network as in the ${keptWord} one.`,
    data.isAdding ? " No candidate would help them." : ` Keeping more ${word}s would not help them.`,
    exposures.size < counts.exposed && [
      ` The page lists the worst ${grouped(exposures.size)}; `,
      html("code", {}, "ftflow audit"),
      " lists all.",
    ],
  ];
}

function suspectTable() {
  const row = ([fault, count]) =>
    html("tr", {}, html("td", {}, faultName(fault)), numberCell(grouped(count)));
  return table(["Failure", "#Nodes"], data.suspects.map(row));
}

function edgeTable(page) {
  const hasEnd = (edge) => page.matches(edges.from[edge]) || page.matches(edges.to[edge]);
  const row = (edge) =>
    html(
      "tr",
      { "data-edge": edge },
      edgeCells(page, "edges", edge),
      edges.attributes.map(([, values]) => html("td", {}, isolated(values[edge]))),
    );
  // A leading space keeps a `#` in an attribute's name from being read as a mark.
  const headings = [...edgeHeadings(), ...edges.attributes.map(([name]) => ` ${name}`)];
  const listed = range(counts.drawnEdges).filter(hasEnd);
  if (data.isAdding) listed.sort((a, b) => isChosen(b) - isChosen(a) || isKept(b) - isKept(a));
  return page.pages("edges", headings, listed, row);
}

function edgesNote() {
  const kept = range(counts.drawnEdges).filter(isChosen).length;
  return [
    `Choose ${data.isAdding ? "an added" : "a kept"} ${word} to see why it is needed. The search box narrows this list.`,
    reasons.size < kept &&
      ` Within its limit on effort, the report found ${grouped(reasons.size)} of ` +
        `${counted(kept, "reason")}.`,
  ];
}
