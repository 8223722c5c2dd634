// The state of the page, and what the reader can do to it.

/** Rows are added to a table this many at a time. */
const PAGE_ROWS = 200;

/** For searching: without case or accents. */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

class Page {
  scenario = new Scenario(home);
  /** ["node", node], ["edge", edge] or null. */
  selected = null;
  /** The node that a replayed failure is about, or null. */
  victim = null;
  /** The node whose route is shown, or null. */
  chosen = null;
  query = "";
  /** The nodes that match the query, best first; null without a query. */
  found = null;
  matches = () => true;
  /** By table: how many rows it shows. */
  rows = new Map();

  constructor() {
    this.map = new NetworkMap(
      byId("map"),
      (it) => this.click(it),
      (it) => tooltip(this, it),
    );
  }

  click([kind, item]) {
    this.selected = [kind, item];
    if (kind === "edge" ? data.isComplete : this.scenario.view.canFail(item)) {
      this.toggle([kind, item]);
    } else this.select([kind, item]);
  }

  /** Fails a thing, or restores it. Where faults are units, an edge loses one. */
  toggle([kind, item]) {
    const { faults } = this.scenario;
    const old = this.scenario.find(kind, item);
    const isUnit = kind === "edge" && promise.unitsFail && capacity(item) > 0n;
    const fault = isUnit ? [kind, item, 1n] : [kind, item];
    this.play(old ? faults.filter((other) => other !== old) : [...faults, fault]);
  }

  play(faults) {
    this.enter(new Scenario(this.scenario.view, faults));
  }

  /** Shows `faults` under which `victim` suffers, perhaps with a kept edge left out. */
  replay(faults, source, victim, leftOut = null) {
    this.chosen = victim;
    this.map.reveal(["node", victim]);
    this.enter(new Scenario(viewFrom(source), faults, leftOut), victim);
  }

  /** Makes `node` the source. The faults stay, except that a source does not fail. */
  lookFrom(node) {
    const faults = this.scenario.faults.filter(([kind, item]) => kind !== "node" || item !== node);
    this.enter(new Scenario(viewFrom(node), faults, this.scenario.leftOut));
  }

  enter(scenario, victim = null) {
    this.scenario = scenario;
    this.victim = victim;
    this.draw();
    byId("flow-table").scrollTop = 0;
  }

  replayOnMap(faults, node) {
    this.replay(faults, home.source, node);
    this.visit(["node", node]);
  }

  select(selected) {
    this.selected = selected;
    if (selected?.[0] === "node") this.chosen = selected[1];
    this.draw();
  }

  choose(node) {
    this.chosen = node;
    this.draw();
  }

  /** Selects a node or an edge from a table, and takes the reader to it. */
  visit(selected) {
    this.select(selected);
    this.map.reveal(selected);
    byId("details").focus({ preventScroll: true });
    for (const id of ["explore", "details"]) byId(id).scrollIntoView({ block: "nearest" });
  }

  search(text) {
    const query = (this.query = folded(text.trim()));
    this.keys ??= nodes.name.map((name, node) => [name, nodes.id?.[node] ?? name].map(folded));
    this.matches = (node) => this.keys[node].some((key) => key.includes(query));
    const isExact = (node) => this.keys[node].includes(query);
    const found = range(nodes.name.length).filter(this.matches);
    this.found = query ? found.sort((a, b) => isExact(b) - isExact(a)) : null;
    this.rows.clear();
    this.draw();
  }

  /** A table of the first of `items`, with a button for more. */
  pages(name, headings, items, row) {
    if (!items.length) return note("Nothing matches.");
    const shown = this.rows.get(name) ?? PAGE_ROWS;
    const more = () => {
      this.rows.set(name, shown + PAGE_ROWS);
      this.draw();
    };
    const rest = `Show more (${grouped(items.length - shown)} left)`;
    return [
      table(headings, items.slice(0, shown).map(row)),
      items.length > shown && html("p", {}, button(`more ${name}`, "plain", more, rest)),
    ];
  }

  draw() {
    const focused = document.activeElement;
    // Removing a field that has the focus would fire its events in the middle of the redraw.
    if (focused.dataset.key === "units") focused.blur();
    const named = range(groups.length).filter((it) => folded(groups[it].name).includes(this.query));
    const { view } = this.scenario;
    const hasRoute = data.isComplete && this.chosen !== null && !view.sources.has(this.chosen);
    byId("source").value = view.source;
    fill(byId("flows-title"), flowsTitle(view));
    fill(byId("route"), hasRoute && routeCard(this)).hidden = !hasRoute;
    fill(byId("status"), outcome(this));
    fill(byId("faults"), faultChips(this));
    fill(byId("groups"), groupChips(this, "groups", named));
    fill(byId("details"), this.selected && details(this)).hidden = !this.selected;
    fill(byId("flow-table"), flowTable(this));
    fill(byId("exposed-table"), exposedTable(this));
    fill(byId("edge-table"), edgeTable(this));
    const ringed = [
      ...(this.found?.slice(0, 30) ?? []),
      ...(this.victim === null ? [] : [this.victim]),
      ...(hasRoute ? [this.chosen] : []),
      ...(this.selected?.[0] === "node" ? [this.selected[1]] : []),
    ];
    this.map.show(this.scenario, this.selected, [...new Set(ringed)]);
    this.map.trace(hasRoute ? this.scenario.routes(this.chosen) : {});
    if (!focused.isConnected) {
      const heir = document.querySelector(`[data-key="${focused.dataset.key}"]`) ?? byId("map");
      heir.focus({ preventScroll: true });
    }
  }
}

function start() {
  fill(byId("promise"), promise.text);
  fill(byId("tiles"), tiles());
  fill(byId("charts"), charts());
  fill(byId("map-title"), data.isWhole ? "The network" : ["Around ", promise.hasPairs ? nodeName(home.source) : "the source"]);
  fill(byId("dropped-word"), data.isAdding ? "other candidates" : "dropped");
  document.body.classList.toggle("with-lengths", showsLengths);
  fill(byId("exposed-note"), exposedNote());
  fill(byId("suspect-table"), suspectTable());
  fill(byId("edges-title"), `${capitalised(word)}s${data.isWhole ? "" : " on the map"}`);
  fill(byId("edges-note"), edgesNote());
  byId("suspects").hidden = !data.suspects.length;
  // Of a large network the map shows little, so the charts come first.
  if (!data.isWhole) byId("explore").before(byId("charts"));

  const page = new Page();
  fill(byId("legend"), legend());
  const option = (node) => html("option", { value: node }, nodes.name[node]);
  fill(byId("source"), [...sourceChoices].sort(byName).map(option));
  byId("source-choice").hidden = !sourceChoices.size;
  byId("source").addEventListener("change", ({ target }) => page.lookFrom(Number(target.value)));
  page.draw();
  const search = byId("search");
  search.addEventListener("input", () => page.search(search.value));
  search.addEventListener("keydown", ({ key }) => {
    if (key === "Enter" && page.found?.length) page.visit(["node", page.found[0]]);
  });
  document.addEventListener("keydown", (event) => {
    if (event.target.matches("input[type=text], #search")) return;
    if (event.key === "Escape") {
      page.chosen = null;
      page.select(null);
    }
    if (event.key !== "/") return;
    event.preventDefault();
    search.select();
    search.focus();
  });
  byId("zoom-in").addEventListener("click", () => page.map.zoomBy(1.5));
  byId("zoom-out").addEventListener("click", () => page.map.zoomBy(1 / 1.5));
  byId("zoom-fit").addEventListener("click", () => page.map.fit());
  byId("show-dropped").addEventListener("change", ({ target }) => {
    byId("map").classList.toggle("kept-only", !target.checked);
  });
}

start();
