// What can fail together: the risk groups, the weak points of the pairs that lack their routes, and ranked failures.

const MOST_LISTED = 50;

/** For each item that the entries hold under `field`, the positions of those entries. */
function holders(entries, field) {
  const held = entries.flatMap((entry, place) => entry[field].map((item) => [item, place]));
  const lists = byKey(held, ([item]) => item);
  return (item) => (lists.get(item) ?? []).map(([, place]) => place);
}
const weakPointsBehind = holders(data.weak, "pairs");
const risksAround = holders(data.risks, "links");

/** A list of rows of another tab, each of which can be chosen from here. Nothing if there are none. */
function jumps(title, tab, items, nameOf, total = items.length) {
  const jump = (item) => element("li", {}, button(nameOf(item), () => openTab(tab).choose(item)?.focus(), { className: "jump" }));
  const rest = total > MOST_LISTED && element("li", {}, `and ${number(total - MOST_LISTED)} more`);
  return items.length > 0 && element("div", {}, paragraph(title), element("ol", {}, ...items.slice(0, MOST_LISTED).map(jump), rest));
}

const weakPointsOf = (pair) => jumps("It is disconnected by the failure of:", "weak", weakPointsBehind(pair), (point) => data.weak[point].name);
const risksOf = (link) => jumps("Its risk groups:", "risks", risksAround(link), (risk) => data.risks[risk].name);

/** Names a risk group, a weak point or a set of failures, and lights its links and nodes. */
function showFailure(failure, ...children) {
  showDetails(failure.name, ...children);
  map.light({ ends: failure.nodes, shares: new Map(failure.links.map((link) => [link, 0.7])) });
}

function weakListing() {
  const { weak } = data;
  const title = ({ size, whole }) =>
    whole ? "Its failure disconnects:" : `${size > 1 ? "Together they disconnect" : "Its failure disconnects"} these pairs, and perhaps more:`;
  return new Listing({
    id: "weak",
    noun: "weak point",
    order: range(weak.length),
    nameOf: (point) => weak[point].name,
    tagOf: () => false,
    columns: [
      { name: "Demand", value: (point) => weak[point].demand },
      { name: "Pairs", value: (point) => weak[point].pairs.length },
    ],
    onchoose: orHint("weak", (point) => showFailure(weak[point], jumps(title(weak[point]), "pairs", weak[point].pairs, pairName))),
  });
}

function failureListing() {
  const { sets, endsFail } = data.ranking;
  const show = (set) => {
    const failed = new Set(set.nodes);
    const named = (pair) => `${pairName(pair)}: ${number(pairs.demand[pair])}${pairs.ends[pair].some((end) => failed.has(end)) ? ", at a failed end" : ""}`;
    const suffering = set.pairs
      ? jumps(`It exposes ${counted(set.count, "pair")}, with a demand of ${number(set.demand)}:`, "pairs", set.pairs, named, set.count)
      : paragraph(`It exposes a demand of ${number(set.demand)}. So far down the ranking, the page does not hold the pairs.`);
    showFailure(set, suffering, jumps("The links that fail:", "links", set.links, (link) => links.name[link]));
  };
  return new Listing({
    id: "failures",
    noun: "failure",
    order: range(sets.length),
    nameOf: (set) => sets[set].name,
    tagOf: () => false,
    columns: [
      { name: "Demand", value: (set) => sets[set].demand },
      endsFail && { name: "At failed ends", value: (set) => sets[set].atEnds },
    ],
    onchoose: orHint("failures", (set) => show(sets[set])),
  });
}

function riskListing() {
  const { risks } = data;
  const show = (risk) =>
    showFailure(
      risk,
      risk.nodes.length > 0 && paragraph(`Its nodes: ${risk.nodes.map((node) => nodes.name[node]).join(", ")}.`),
      jumps("Its links:", "links", risk.links, (link) => links.name[link]),
    );
  return new Listing({
    id: "risks",
    noun: "risk group",
    order: range(risks.length),
    nameOf: (risk) => risks[risk].name,
    tagOf: () => false,
    columns: [
      { name: "Links", value: (risk) => risks[risk].links.length },
      { name: "Nodes", value: (risk) => risks[risk].nodes.length },
    ],
    onchoose: orHint("risks", (risk) => show(risks[risk])),
  });
}

