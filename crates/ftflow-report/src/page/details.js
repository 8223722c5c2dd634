// The side cards: what has failed, what that does, and the selected node or edge.

const sentence = (...content) => html("p", {}, content);
const note = (...content) => html("p", { class: "note" }, content);

/** What the scenario does to the nodes, and whether the promise covers it. */
function outcome(page) {
  const { scenario } = page;
  if (!data.isComplete) {
    return note(
      "This network is too large for the page to work out failures. Ask ",
      html("code", {}, "ftflow query --fail U V"),
      ".",
    );
  }
  if (scenario.isIntact()) {
    const what = promise.nodesFail ? `${word}s or nodes` : `${word}s`;
    return note(
      `Click ${what} on the map to fail them. A kept ${word} also says why it is needed.`,
    );
  }
  const verdicts = scenario.verdicts();
  const count = (verdict) => verdicts.filter((it) => it === verdict).length;
  const [short, hurt] = [count("short"), count("hurt")];
  const isPartial = verdicts.length < nodes.name.length;
  const noun = `${isPartial ? "checked " : ""}${targets ? "target" : "node"}`;
  const size = scenario.size();
  const isCovered = size !== null && size <= BigInt(promise.faults);
  const comparison = short
    ? `◆ ${counted(short, noun)} ${short === 1 ? "gets" : "get"} less than in the whole network.`
    : `✓ Every ${noun} gets as much as in the whole network.`;
  return [
    sentence(html("strong", {}, comparison)),
    hurt > 0 && sentence(`▼ ${counted(hurt, noun)} ${hurt === 1 ? "loses" : "lose"} flow in both.`),
    isPartial && note(`Checked: the ${grouped(verdicts.length)} nearest nodes. Search for others.`),
    scenario.leftOut !== null
      ? note("Replay: the kept network is without ", edgeName(scenario.leftOut), " (dotted).")
      : note(
          `${isCovered ? "Within" : "Beyond"} the promise, which covers the loss of ${promise.losses}.`,
        ),
  ];
}

function faultChips(page) {
  if (page.scenario.isIntact()) return null;
  const chip = (fault) => {
    const restore = () => page.toggle(fault);
    const element = button(`restore ${fault}`, "chip", restore, faultName(fault), " ✕");
    element.title = "Restore";
    return element;
  };
  const clear = button("clear", "plain", () => page.play([]), "Restore all");
  return html("div", { class: "row" }, page.scenario.faults.map(chip), clear);
}

/** A button that fails an edge, node or group, and stays pressed while it has failed. */
function failButton(page, place, fault, label, pressedLabel = "Failed") {
  const isPressed = page.scenario.find(...fault) !== undefined;
  const toggle = () => page.toggle(fault);
  const element = button(`${place} ${fault}`, "chip", toggle, isPressed ? pressedLabel : label);
  element.setAttribute("aria-pressed", isPressed);
  return element;
}

function groupChips(page, place, listed) {
  const MOST = 100;
  if (!data.isComplete || !listed.length) return null;
  const chip = (group) => {
    const name = isolated(groups[group].name);
    return failButton(page, place, ["group", group], name, name);
  };
  const more = listed.length > MOST && note(`and ${grouped(listed.length - MOST)} more: search`);
  const title = html("span", { class: "note" }, "Fail a risk group:");
  return html("div", { class: "row" }, title, listed.slice(0, MOST).map(chip), more);
}

function details(page) {
  const [kind, item] = page.selected;
  const close = button("close", "plain", () => page.select(null), "Close");
  const name = kind === "node" ? nodeName(item) : edgeName(item);
  const body = kind === "node" ? nodeDetails(page, item) : edgeDetails(page, item);
  return [html("h2", {}, html("span", {}, name), close), body];
}

function edgeDetails(page, edge) {
  const facts = edges.attributes
    .filter(([, values]) => values[edge])
    .map(([name, values]) => [isolated(name), " ", isolated(values[edge])]);
  const own = range(groups.length).filter((group) => groups[group].edges.includes(edge));
  const why = reasons.get(edge);
  const replay = () => page.play(why.failed, edge, why.target);
  return [
    facts.length > 0 && note(joined(facts, " · ")),
    html("p", { id: "reason" }, reason(edge)),
    data.isComplete &&
      html(
        "div",
        { class: "row" },
        why ? button("replay", "primary", replay, "Replay this failure") : null,
        promise.unitsFail
          ? unitsField(page, edge)
          : failButton(page, "details", ["edge", edge], `Fail this ${word}`),
      ),
    groupChips(page, "details", own),
  ];
}

function reason(edge) {
  const lead = (text) => html("strong", {}, `${text} `);
  const command = html("code", {}, "ftflow explain");
  if (!isKept(edge)) return [lead("Dropped."), "The promise holds without it."];
  const why = reasons.get(edge);
  if (why === undefined) {
    const lack =
      edge < counts.drawnEdges ? "lies beyond the report's limit on effort" : "is off the map";
    return [
      lead("Kept."),
      `It ${lack}, so the page has no reason for it. `,
      command,
      " finds one.",
    ];
  }
  if (why === null) {
    return [
      lead("Kept, but spare."),
      `The promise holds without this one ${word}. `,
      html("code", {}, "--minimal"),
      ` drops such ${word}s, unless `,
      html("code", {}, "--keep"),
      " holds them.",
    ];
  }
  return [
    lead("Kept, and needed."),
    why.failed.length ? ["After the loss of ", faultNames(why.failed)] : "With no failure at all",
    ", ",
    nodeName(why.target),
    ` gets a flow of ${grouped(BigInt(why.with))} with this ${word}, `,
    `but ${grouped(BigInt(why.without))} without it.`,
  ];
}

function unitsField(page, edge) {
  const fault = page.scenario.find("edge", edge);
  const change = ({ target }) => {
    const asked = /^\d+$/.test(target.value.trim()) ? BigInt(target.value) : 0n;
    const units = asked < capacity(edge) ? asked : capacity(edge);
    const others = page.scenario.faults.filter((other) => other !== fault);
    page.play(units ? [...others, ["edge", edge, units]] : others);
  };
  const all = capacity(edge) === UNLIMITED ? "all" : capacity(edge);
  const value = fault ? (fault[2] ?? all) : 0;
  const field = html("input", {
    type: "text",
    inputmode: "numeric",
    "data-key": "units",
    value,
    change,
  });
  const limit = all === "all" ? " (no limit)" : ` of ${grouped(all)}`;
  return html("label", {}, "Units lost ", field, limit);
}

function nodeDetails(page, node) {
  const id = nodes.id?.[node] ?? nodes.name[node];
  const own = [...edgesAt[node]].sort((a, b) => isKept(b) - isKept(a));
  const row = (edge) => html("tr", {}, edgeCells(page, "details", edge));
  return [
    id !== nodes.name[node] && note("id ", isolated(id)),
    node >= counts.drawnNodes && note("Not on the map."),
    sentence(outlook(page, node)),
    canFail(node) && failButton(page, "details", ["node", node], "Fail this node"),
    own.length > 0 && html("div", { class: "scroll" }, page.pages("own", edgeHeadings(), own, row)),
  ];
}

/** What the promised failures can do to a node. */
function outlook(page, node) {
  if (sources.has(node)) return "A source.";
  if (!isPromised(node)) return "Not a target: nothing is promised to it.";
  const [flow, worst] = [nodes.flow[node], nodes.worst[node]].map(BigInt);
  if (isUnreachable(node)) return "It cannot be reached, even in the whole network.";
  if (worst === flow)
    return `Keeps a flow of ${grouped(flow)} after the loss of ${promise.losses}.`;
  const failed = exposures.get(node)?.failed;
  return [
    html("strong", {}, "Exposed. "),
    `Its flow can fall from ${grouped(flow)} to ${grouped(worst)}`,
    failed ? [", with the loss of ", faultNames(failed), ". "] : ".",
    failed && data.isComplete
      ? button("worst", "plain", () => page.play(failed, null, node), "Replay")
      : null,
  ];
}

/** What to say of a node or an edge under the pointer. */
function tooltip(page, [kind, item]) {
  if (kind === "edge") {
    const action = page.scenario.find(kind, item) ? "restore" : "fail";
    const hint = data.isComplete && ` · click to ${action}`;
    return [edgeName(item), isKept(item) ? " · kept" : " · dropped", hint];
  }
  const verdict = page.scenario.verdict(item);
  if (verdict === "source" || verdict === "failed") return [nodeName(item), ` · ${verdict}`];
  const { whole, kept } = page.scenario.flows(item);
  const flows = whole !== null && ` · flow ${grouped(whole)} in whole, ${grouped(kept)} in kept`;
  return [nodeName(item), flows];
}
