// Words on routes: the card of the chosen node, and how far routes have grown.

/** By what factor a route is longer in the kept network. Null if either network has none. */
function growth({ whole, kept }) {
  if (whole === null || kept === null) return null;
  return kept === whole ? 1 : Number(kept) / Number(whole);
}

/** A factor as the command rounds it: never to 1.00, which would say that nothing has grown. */
function times(factor) {
  if (factor === Infinity) return "×∞";
  return `×${factor === 1 ? 1 : Math.max(1.01, factor).toFixed(2)}`;
}

/** How the routes of all promised nodes fare in `scenario`. */
function routesOutcome(scenario) {
  const owed = range(nodes.name.length).filter((node) => scenario.view.isPromised(node));
  const factor = (node) => growth(scenario.lengths(node)) ?? 1;
  const worst = owed.reduce((a, b) => (factor(b) > factor(a) ? b : a), owed[0]);
  const long = owed.filter((node) => scenario.isTooLong(node)).length;
  const verdict = long
    ? `◆ ${counted(long, "route")} ${long === 1 ? "is" : "are"} beyond the limit.`
    : "✓ Every route is within the limit.";
  return [
    ruler.hasLimit && sentence(html("strong", {}, verdict)),
    factor(worst) === 1
      ? sentence("No route is longer than in the whole network.")
      : sentence("The route to ", nodeName(worst), ` is stretched most: ${times(factor(worst))}.`),
  ];
}

/** The shortest routes to the chosen node, which stay in sight while edges are failed. */
function routeCard(page) {
  /** A longer route is given by its start and its end. */
  const MOST_NAMED = 8;
  const { scenario, chosen } = page;
  const [lengths, routes] = [scenario.lengths(chosen), scenario.routes(chosen)];
  const spell = (length) =>
    data.routes ? ruler.spell(length) : counted(Number(length), "hop");
  const stops = ({ nodes }) => {
    const names = nodes.map(nodeName);
    const left = names.length - MOST_NAMED;
    if (left > 1) names.splice(MOST_NAMED / 2, left, `(${grouped(left)}\u00a0more)`);
    return joined(names, "\u200e → ");
  };
  const line = (kind, title) =>
    sentence(
      html("span", { class: `key route-${kind}` }),
      html("strong", {}, `${title}: ${routes[kind] ? spell(lengths[kind]) : "no route"}`),
      routes[kind] && html("span", { class: "note" }, " · ", stops(routes[kind])),
    );
  const factor = growth(lengths);
  const isLimited = ruler.hasLimit && scenario.view.isPromised(chosen);
  const limit = () =>
    `${scenario.isTooLong(chosen) ? "◆ beyond" : "within"} the limit of ` +
    ruler.spellAllowed(lengths.whole);
  const close = button("close route", "plain", () => page.choose(null), "Close");
  return [
    html("h2", {}, html("span", {}, "Shortest route to ", nodeName(chosen)), close),
    line("kept", capitalised(keptWord)),
    lengths.whole !== lengths.kept && line("whole", "Whole"),
    factor !== null &&
      note(
        factor === 1 ? "As short as in the whole network" : `Stretch ${times(factor)}`,
        isLimited && `, ${limit()}`,
        ".",
      ),
  ];
}
