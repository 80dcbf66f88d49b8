// What can fail together: the risk groups, and the weak points of the pairs that lack their routes.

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
function jumps(title, tab, items, nameOf) {
  const jump = (item) => element("li", {}, button(nameOf(item), () => openTab(tab).choose(item)?.focus(), { className: "jump" }));
  const rest = items.length > MOST_LISTED && element("li", {}, `and ${number(items.length - MOST_LISTED)} more`);
  return items.length > 0 && element("div", {}, paragraph(title), element("ol", {}, ...items.slice(0, MOST_LISTED).map(jump), rest));
}

const weakPointsOf = (pair) => jumps("It is disconnected by the failure of:", "weak", weakPointsBehind(pair), (point) => data.weak[point].name);
const risksOf = (link) => jumps("Its risk groups:", "risks", risksAround(link), (risk) => data.risks[risk].name);

/** Names a risk group or a weak point, and lights its links and nodes. */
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

