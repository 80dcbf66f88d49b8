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
  const separated = (pair) => !setAside[pair] && after?.[pair] < data.routes;
  // A sparsest cut separates only some pairs, and those are the ones to look at.
  const partial = after?.some((left) => left >= data.routes);
  return new Listing({
    id: "pairs",
    noun: "pair",
    order: ranked(demand.length, (pair) => (setAside[pair] ? -1 : (carried?.amounts[pair] ?? +separated(pair)))),
    nameOf: pairName,
    tagOf: (pair) => (setAside[pair] ? "set aside" : partial && separated(pair) && "separated"),
    columns: [
      { name: "Demand", value: (pair) => demand[pair] },
      carried && { name: carried.name, value: (pair) => carried.amounts[pair] },
      { name: after ? "Routes before" : "Routes", value: (pair) => before[pair], text: routeCount },
      after && { name: "Routes after", value: (pair) => after[pair], text: routeCount },
    ],
    onchoose: orHint("pairs", (pair) => showPair(map, pair)),
  });
}

function linkListing() {
  const { name, capacity, load, length } = links;
  const used = (link) => data.layers[0].shares[link];
  const opening = data.layers[data.opening]?.shares;
  return new Listing({
    id: "links",
    noun: "link",
    order: ranked(name.length, (link) => 2 * cutLinks.has(link) + (opening?.[link] ?? 0)),
    nameOf: (link) => name[link],
    tagOf: (link) => cutLinks.has(link) && "cut",
    columns: [
      { name: "Capacity", value: (link) => capacity[link] },
      load && { name: "Load", value: (link) => load[link] },
      load && { name: "Used", value: used, text: (share) => `${(100 * share).toFixed(1)}%` },
      length?.length && { name: "Length", value: (link) => length[link] },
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
byId("layer").onchange = (event) => map.showLayer(data.layers[event.target.value]);
document.addEventListener("keydown", (event) => event.key === "Escape" && open.choose(null));

map.showLayer(data.layers[data.opening]);
openTab("pairs");
