// The side cards: what has failed, what that does, and the selected node or edge.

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
    const chosen = data.isAdding ? `An added ${word}` : `A kept ${word}`;
    return note(
      `Click ${what} on the map to fail them. ${chosen} also says why it is needed. `,
      `Choose a node ${promise.nodesFail ? "in the table " : ""}to see its route.`,
    );
  }
  const verdicts = scenario.verdicts();
  const count = (verdict) => verdicts.filter((it) => it === verdict).length;
  const [short, hurt] = [count("short"), count("hurt")];
  const isPartial = verdicts.length < nodes.name.length;
  const noun = `${isPartial ? "checked " : ""}${targets || promise.listed ? "target" : "node"}`;
  const size = scenario.size();
  const isCovered = size !== null && size <= BigInt(promise.faults);
  const comparison = short
    ? `◆ ${counted(short, noun)} ${short === 1 ? "gets" : "get"} less than in the whole network.`
    : `✓ Every ${noun} gets as much as in the whole network.`;
  return [
    sentence(html("strong", {}, comparison)),
    data.routes && routesOutcome(scenario),
    hurt > 0 && sentence(`▼ ${counted(hurt, noun)} ${hurt === 1 ? "loses" : "lose"} flow in both.`),
    isPartial && note(`Checked: the ${grouped(verdicts.length)} nearest nodes. Search for others.`),
    scenario.leftOut !== null
      ? note(`Replay: the ${keptWord} network is without `, edgeName(scenario.leftOut), " (dotted).")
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
  const replay = () => page.replay(why.failed, why.source, why.target, edge);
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
  const status = capitalised(decision(edge));
  if (!isKept(edge)) return [lead(`${status}.`), "The promise holds without it."];
  if (!isChosen(edge)) return [lead(`${status}.`), "It is part of the network already."];
  const why = reasons.get(edge);
  if (why === undefined) {
    const lack =
      edge < counts.drawnEdges ? "lies beyond the report's limit on effort" : "is off the map";
    return [
      lead(`${status}.`),
      `It ${lack}, so the page has no reason for it. `,
      !data.isAdding && [command, " finds one."],
    ];
  }
  if (why === null) {
    return [
      lead(`${status}, but spare.`),
      `The promise holds without this one ${word}. `,
      html("code", {}, "--minimal"),
      ` drops such ${word}s, unless `,
      html("code", {}, "--keep"),
      " holds them.",
    ];
  }
  const [target, from] = [nodeName(why.target), why.source !== null && [" from ", nodeName(why.source)]];
  const harm = why.lengths
    ? [
        ["the shortest route", from, " to ", target],
        ` has a length of ${exactly(why.lengths[1])} without this ${word}, `,
        `against ${exactly(why.lengths[0])} in the whole network.`,
      ]
    : [
        [target, ` gets a flow of ${grouped(BigInt(why.with))}`, from],
        ` with this ${word}, but ${grouped(BigInt(why.without))} without it.`,
      ];
  return [
    lead(`${status}, and needed.`),
    why.failed.length ? ["After the loss of ", faultNames(why.failed)] : "With no failure at all",
    ", ",
    harm,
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
  const { view } = page.scenario;
  const id = nodes.id?.[node] ?? nodes.name[node];
  const own = [...edgesAt[node]].sort((a, b) => isKept(b) - isKept(a));
  const row = (edge) => html("tr", {}, edgeCells(page, "details", edge));
  return [
    id !== nodes.name[node] && note("id ", isolated(id)),
    node >= counts.drawnNodes && note("Not on the map."),
    sentence(outlook(page, node)),
    html(
      "div",
      { class: "row" },
      view.canFail(node) && failButton(page, "details", ["node", node], "Fail this node"),
      sourceChoices.has(node) &&
        node !== view.source &&
        button("source", "chip", () => page.lookFrom(node), "Make this the source"),
    ),
    own.length > 0 && html("div", { class: "scroll" }, page.pages("own", edgeHeadings(), own, row)),
  ];
}

/** What the promised failures can do to a node. */
function outlook(page, node) {
  const { view } = page.scenario;
  if (view.sources.has(node)) return "A source.";
  if (!view.isPromised(node)) return "Not a target: nothing is promised to it.";
  if (view.isUnreachable(node)) return "It cannot be reached, even in the whole network.";
  const flow = view.fullFlow(node);
  if (view !== home) {
    return [`With nothing failed, it gets a flow of ${grouped(flow)} from `, nodeName(view.source), "."];
  }
  const worst = BigInt(nodes.worst[node]);
  if (worst === flow) {
    return [`Keeps a flow of ${grouped(flow)}`, fromHome(), ` after the loss of ${promise.losses}.`];
  }
  const failed = exposures.get(node)?.failed;
  return [
    html("strong", {}, "Exposed. "),
    ["Its flow", fromHome()],
    ` can fall from ${grouped(flow)} to ${grouped(worst)}`,
    failed ? [", with the loss of ", faultNames(failed), ". "] : ".",
    failed && data.isComplete
      ? button("worst", "plain", () => page.replay(failed, home.source, node), "Replay")
      : null,
  ];
}

/** What to say of a node or an edge under the pointer. */
function tooltip(page, [kind, item]) {
  if (kind === "edge") {
    const action = page.scenario.find(kind, item) ? "restore" : "fail";
    const hint = data.isComplete && ` · click to ${action}`;
    return [edgeName(item), ` · ${decision(item)}`, hint];
  }
  const verdict = page.scenario.verdict(item);
  if (verdict === "source" || verdict === "failed") return [nodeName(item), ` · ${verdict}`];
  const { whole, kept } = page.scenario.flows(item);
  const flows = whole !== null && ` · flow ${grouped(whole)} in whole, ${grouped(kept)} in ${keptWord}`;
  const length = data.routes && data.isComplete ? page.scenario.lengths(item).kept : null;
  return [nodeName(item), flows, length !== null && ` · route ${ruler.spell(length)}`];
}
