// Puts the page together: the map, the tables, and the controls between them.

byId("explorer").hidden = false;
const map = new NetworkMap(byId("map"), (link) => openTab("links").choose(link));

const hints = {
  pairs: `Choose a pair to light up ${pairs.after ? "what the cut leaves of its routes" : "its routes"}.`,
  links: "Choose a link, here or on the map, to find it.",
  balls: "The run recorded these balls of its rounding, which are no part of the proof. Choose one, then step through them.",
};
const CONTROLS = " Drag the map to pan and scroll to zoom. Arrow keys move through a table, and Escape clears the choice.";
const orHint = (tab, show) => (item) => (item === null ? showHint(map, hints[tab] + CONTROLS) : show(item));
/** The items from 0 up, those with the largest key first. */
const ranked = (size, key) => range(size).sort((a, b) => key(b) - key(a));

function pairListing() {
  const { demand, before, after, carried, setAside } = pairs;
  const separated = (pair) => !setAside[pair] && after?.[pair] < needs(pair);
  // A sparsest cut separates only some pairs, and those are the ones to look at.
  const partial = after?.some((left, pair) => left >= needs(pair));
  return new Listing({
    id: "pairs",
    noun: "pair",
    order: ranked(demand.length, (pair) => (setAside[pair] ? -1 : (carried?.amounts[pair] ?? +separated(pair)))),
    nameOf: pairName,
    tagOf: (pair) => (setAside[pair] ? "set aside" : partial && separated(pair) && "separated"),
    columns: [
      { name: "Demand", value: (pair) => demand[pair] },
      carried && { name: carried.name, value: (pair) => carried.amounts[pair] },
      pairs.needs && { name: "Needs", value: needs },
      { name: after ? "Routes before" : "Routes", value: (pair) => before[pair], text: routeCount },
      after && { name: "Routes after", value: (pair) => after[pair], text: routeCount },
    ],
    onchoose: orHint("pairs", (pair) => showPair(map, pair)),
  });
}

function linkListing() {
  const { name, capacity, load, length } = links;
  const most = (values, link) => Math.max(...channelsOf(link).map((channel) => values[channel]));
  const opening = data.layers[data.opening]?.shares;
  /** A column with a line for each direction of a duplex link. It sorts by the larger. */
  const byChannel = (title, values, text = number) => ({
    name: title,
    value: (link) => most(values, link),
    text: (_, link) => channelsOf(link).map((channel) => text(values[channel]) + [" ←", "", " →"][sideOf(channel) + 1]).join("\n"),
  });
  return new Listing({
    id: "links",
    noun: "link",
    order: ranked(name.length, (link) => 2 * cutLinks.has(link) + (opening ? most(opening, link) : 0)),
    nameOf: (link) => name[link],
    tagOf: (link) => cutLinks.has(link) && "cut",
    columns: [
      byChannel("Capacity", capacity),
      load && byChannel("Load", load),
      load && byChannel("Used", data.layers[0].shares, (share) => `${(100 * share).toFixed(1)}%`),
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

const listings = { pairs: pairListing(), links: linkListing(), balls: ballListing() };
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
openTab("pairs");
