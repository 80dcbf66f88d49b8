// Puts the page together: the map, the tables, and the controls between them.

byId("explorer").hidden = false;
const map = new NetworkMap(byId("map"), (link) => openTab("links").choose(link));

const hints = {
  pairs: `Choose a pair to light up ${pairs.after ? "what the cut leaves of its routes" : "its routes"}.`,
  links: "Choose a link, here or on the map, to find it.",
  weak: "Choose a weak point to light it up, and to see the pairs that its failure disconnects.",
  failures: "Choose a set of failures to light it up, and to see the pairs that it exposes.",
  risks: "Choose a risk group to light up what fails with it.",
  balls: "The run recorded these balls of its rounding, which are no part of the proof. Choose one, then step through them.",
};
const CONTROLS = " Drag the map to pan and scroll to zoom. Arrow keys move through a table, and Escape clears the choice.";
const orHint = (tab, show) => (item) => (item === null ? showHint(map, hints[tab] + CONTROLS) : show(item));
/** The items from 0 up, those with the largest key first. */
const ranked = (size, key) => range(size).sort((a, b) => key(b) - key(a));

function pairListing() {
  const { demand, before, after, carried, short, metric, setAside } = pairs;
  const separated = (pair) => !setAside[pair] && after?.[pair] < needs(pair);
  // A sparsest cut separates only some pairs, and those are the ones to look at.
  const partial = after?.some((left, pair) => left >= needs(pair));
  const rank = (pair) => (setAside[pair] ? -1 : (short?.[pair] ?? carried?.amounts[pair] ?? +separated(pair)));
  const isProtected = (pair) => !setAside[pair] && !undecided.has(pair);
  return new Listing({
    id: "pairs",
    noun: "pair",
    order: ranked(demand.length, metric ? (pair) => (isProtected(pair) ? -1 : demand[pair]) : rank),
    nameOf: pairName,
    tagOf: (pair) => (overLimit.has(pair) ? "over limit" : setAside[pair] ? "set aside" : undecided.has(pair) ? "undecided" : partial && separated(pair) && "separated"),
    columns: [
      { name: "Demand", value: (pair) => demand[pair] },
      carried && { name: carried.name, value: (pair) => carried.amounts[pair] },
      short && { name: "Short", value: (pair) => short[pair], text: (lack, pair) => (isProtected(pair) ? number(lack) : "") },
      metric && { name: `Total ${metric.name}`, value: (pair) => metric.totals[pair], text: (sum, pair) => (undecided.has(pair) ? "" : number(sum)) },
      pairs.needs && { name: "Needs", value: needs },
      { name: after ? "Routes before" : "Routes", value: (pair) => before[pair], text: routesBefore },
      after && { name: "Routes after", value: (pair) => after[pair], text: routeCount },
    ],
    onchoose: orHint("pairs", (pair) => showPair(map, pair)),
  });
}

function linkListing() {
  const { name, capacity, added, order, load, length } = links;
  const marked = new Set(data.marks.links);
  const used = load?.map((amount, channel) => amount && amount / (capacity[channel] + (added?.[channel] ?? 0)));
  const most = (values, link) => Math.max(...channelsOf(link).map((channel) => values[channel]));
  const opening = order ? range(capacity.length).map((channel) => order.cost[linkOf(channel)]) : added ?? data.layers[data.opening]?.shares;
  /** A column with a line for each direction of a duplex link. It sorts by the larger. */
  const byChannel = (title, values, text = number) => ({
    name: title,
    value: (link) => most(values, link),
    text: (_, link) => channelsOf(link).map((channel) => text(values[channel]) + [" ←", "", " →"][sideOf(channel) + 1]).join("\n"),
  });
  return new Listing({
    id: "links",
    noun: "link",
    order: ranked(name.length, (link) => 2 * (cutLinks.has(link) || marked.has(link)) + (opening ? most(opening, link) : 0)),
    nameOf: (link) => name[link],
    tagOf: (link) => (cutLinks.has(link) ? "cut" : marked.has(link) && (!added ? "weak" : most(capacity, link) > 0 ? "buy" : "new")),
    columns: [
      byChannel("Capacity", capacity),
      added && !order?.modules.some(Boolean) && byChannel("Add", added),
      order?.modules.some(Boolean) && { name: "Add", value: (link) => most(added, link), text: (amount, link) => order.modules[link] || number(amount) },
      order && { name: "Cost", value: (link) => order.cost[link], text: number },
      load && byChannel("Load", load),
      load && byChannel("Used", used, (share) => (share < Infinity ? `${(100 * share).toFixed(1)}%` : "unbuilt")),
      length && byChannel("Length", length),
    ],
    onchoose: orHint("links", (link) => showLink(map, link)),
  });
}

function ballListing() {
  const { balls } = data;
  return new Listing({
    id: "balls",
    noun: "ball",
    order: range(balls.length),
    nameOf: (ball) => `#${ball + 1} around ${nodes.name[balls[ball].centre]}`,
    tagOf: (ball) => balls[ball].depth > 0 && `depth ${balls[ball].depth}`,
    columns: [
      { name: "Nodes", value: (ball) => balls[ball].nodes.length },
      { name: "Links cut", value: (ball) => balls[ball].cut.length },
      { name: "Price", value: (ball) => balls[ball].price },
    ],
    onchoose: orHint("balls", (ball) => showBall(map, ball, (next) => listings.balls.choose(next))),
  });
}

const listings = { pairs: pairListing(), links: linkListing(), weak: weakListing(), failures: failureListing(), risks: riskListing(), balls: ballListing() };
let open = null;

function openTab(name) {
  open = listings[name];
  for (const tab of byId("tabs").children) tab.setAttribute("aria-pressed", tab.dataset.tab === name);
  byId("tables").replaceChildren(open.root);
  byId("filter").value = "";
  open.filter("");
  open.choose(open.chosen);
  return open;
}

for (const tab of byId("tabs").children) tab.onclick = () => openTab(tab.dataset.tab);
byId("filter").oninput = (event) => open.filter(event.target.value);
byId("zoom-in").onclick = () => map.view.zoomBy(1.5);
byId("zoom-out").onclick = () => map.view.zoomBy(1 / 1.5);
byId("zoom-fit").onclick = () => map.view.fit();
byId("layer").value = data.opening ?? "";
byId("layer").onchange = (event) => map.showLayer(event.target.value === "" ? null : Number(event.target.value));
document.addEventListener("keydown", (event) => event.key === "Escape" && open.choose(null));

map.showLayer(data.opening);
openTab(data.ranking.sets.length > 0 ? "failures" : links.added ? "links" : "pairs");
