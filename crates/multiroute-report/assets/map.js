// The map: the network, the chosen layer, and whatever is lit on top of them.

const allLinks = range(links.ends.length);
const routeColour = (index) => `route-${index % 5}`;
/** Ordinary nodes are drawn and named only while at most this many are in view. */
const MOST_DOTS = 1500;
const MOST_LABELS = 130;

/**
 * What is lit. Every field may be missing.
 * @typedef {object} Highlight
 * @property {number[]} ends nodes to stress and name
 * @property {number[][]} routes routes to colour and number
 * @property {Map<number, number>} shares links to light, each with a width from 0 to 1
 * @property {number[]} ball nodes inside a ball
 * @property {number[]} kept links that a ball keeps
 * @property {number[]} cut links to show as cut, in place of the whole cut
 * @property {number[]} earlierCut links to show as cut, faintly
 */

class NetworkMap {
  /** @type {?Highlight} */
  #lit = null;
  #layer = null;
  #painter = null;
  #pending = false;

  /** Calls `onlink` with a link that the reader clicks. */
  constructor(canvas, onlink) {
    this.canvas = canvas;
    const tap = (place) => {
      const link = this.#linkAt(place);
      if (link !== undefined) onlink(link);
    };
    this.view = new Viewport(canvas, () => this.#paintSoon(), tap);
    new ResizeObserver(() => this.#paint()).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#paint());
    canvas.addEventListener("pointermove", (event) => this.#hover([event.offsetX, event.offsetY]));
    canvas.addEventListener("pointerleave", () => (byId("tooltip").hidden = true));
  }

  showLayer(layer) {
    this.#layer = layer;
    this.#update();
  }

  /** Lights a highlight and brings it into view, or puts it out if `lit` is null. */
  light(lit) {
    this.#lit = lit;
    this.view.reveal(this.#litNodes().map((node) => nodes.at[node]));
    this.#update();
  }

  #update() {
    const keys = [
      cutLinks.size > 0 && ["cut", "cut link"],
      ...(this.#layer?.captions.map((caption, index) => [["empty", "part", "full"][index], caption]) ?? []),
      ["width", "width shows capacity"],
      pairs.ends.length > 0 && ["terminal", "end of a pair"],
      this.#lit?.ball && ["ball", "in the ball"],
      this.#lit?.kept && ["kept", "kept link"],
    ];
    const item = ([className, caption]) => element("li", {}, element("i", { className }), caption);
    byId("legend").replaceChildren(...keys.filter(Boolean).map(item));
    this.#paint();
  }

  #litNodes() {
    const { ends = [], ball = [], routes = [], shares = new Map(), kept = [], cut = [] } = this.#lit ?? {};
    const lines = [...routes.flat(), ...shares.keys(), ...kept, ...cut];
    return [...new Set([...ends, ...ball, ...lines.flatMap((link) => links.ends[link])])];
  }

  #paintSoon() {
    if (this.#pending) return;
    this.#pending = true;
    byId("tooltip").hidden = true;
    requestAnimationFrame(() => this.#pending && this.#paint());
  }

  #paint() {
    const { canvas, view } = this;
    this.#pending = false;
    [view.width, view.height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [view.width * devicePixelRatio, view.height * devicePixelRatio];
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    const painter = (this.#painter = new Painter(context, view));
    const lit = this.#lit ?? {};
    painter.discs((lit.ball ?? []).map((node) => painter.points[node]), 20 * painter.weight + 1, "ball");
    this.#paintLinks(painter, lit);
    this.#paintHighlight(painter, lit);
    this.#paintNodes(painter, lit);
  }

  #paintLinks(painter, { cut = [...cutLinks], earlierCut = [] }) {
    const { context, mark } = painter;
    const widthOf = (link) => links.width[link] * painter.weight;
    const shares = this.#layer?.shares;
    context.globalAlpha = this.#lit ? 0.4 : 1;
    if (shares) {
      const coreOf = (link) => Math.max(0.7, widthOf(link) * shares[link]);
      painter.lines(allLinks, "empty", widthOf);
      painter.lines(allLinks.filter((link) => shares[link] > 0 && shares[link] < data.full), "part", coreOf);
      painter.lines(allLinks.filter((link) => shares[link] >= data.full), "full", coreOf);
    } else {
      const gone = new Set([...cut, ...earlierCut]);
      painter.lines(allLinks.filter((link) => !gone.has(link)), "link", widthOf);
    }
    const stressed = !this.#lit || this.#lit.ball;
    for (const [some, alpha] of [[earlierCut, 0.35], [cut, stressed ? 1 : 0.6]]) {
      context.globalAlpha = alpha;
      if (!shares) painter.lines(some, "cut", (link) => Math.max(1.5, widthOf(link)), [6 * mark, 4 * mark]);
      painter.crosses(some, mark);
    }
    context.globalAlpha = 1;
  }

  #paintHighlight(painter, { routes = [], shares = new Map(), kept = [] }) {
    const { mark } = painter;
    painter.lines([...shares.keys()], "accent", (link) => (2 + 7 * shares.get(link)) * mark);
    painter.lines(kept, "accent", () => 8 * mark);
    painter.lines(kept, "paper", () => 3 * mark);
    painter.lines(routes.flat(), "paper", () => 5 + 5 * mark);
    routes.forEach((route, index) => painter.lines(route, routeColour(index), () => 2 + 4 * mark));
    painter.crosses([...routes.flat(), ...shares.keys()].filter((link) => cutLinks.has(link)), 1);
  }

  #paintNodes(painter, { ends = [], routes = [] }) {
    const placesOf = (some) => some.map((node) => painter.points[node]);
    const inView = nodes.byRank.filter((node) => this.view.sees(painter.points[node]));
    const terminals = inView.filter((node) => nodes.terminal[node]);
    const others = inView.length <= MOST_DOTS ? inView.filter((node) => !nodes.terminal[node]) : [];
    painter.context.globalAlpha = this.#lit && inView.length > MOST_LABELS ? 0.4 : 1;
    painter.discs(placesOf(others), 3.8 * painter.weight, "paper", "soft");
    painter.discs(placesOf(terminals), 5.5 * painter.mark, "ink", "paper");
    painter.context.globalAlpha = 1;
    routes.forEach((route, index) => painter.badge(badgePlace(painter, route), index + 1, routeColour(index)));
    painter.discs(placesOf(ends), 9, "paper", "ink");
    painter.discs(placesOf(ends), 6, "ink");

    const lit = new Set(this.#litNodes());
    const named = [inView, terminals, []].find((some) => some.length <= (some === inView ? MOST_LABELS : 40));
    for (const node of ends) painter.label(node, { bold: true });
    for (const node of named.filter((node) => !ends.includes(node))) {
      painter.label(node, { colour: this.#lit && !lit.has(node) ? "soft" : "ink" });
    }
  }

  #linkAt(place) {
    return nearest(allLinks, (link) => this.#painter.distance(place, link), 7);
  }

  #hover([x, y]) {
    if (this.view.dragging) return;
    const { points } = this.#painter;
    const node = nearest(nodes.byRank, (node) => Math.hypot(points[node][0] - x, points[node][1] - y), 9 * this.#painter.weight);
    const link = node === undefined ? this.#linkAt([x, y]) : undefined;
    const tooltip = byId("tooltip");
    tooltip.hidden = node === undefined && link === undefined;
    if (tooltip.hidden) return;
    tooltip.textContent = link === undefined ? nodes.name[node] : `${links.name[link]}, ${linkFacts(link)}`;
    const [toLeft, above] = [x > this.view.width / 2, y > this.view.height / 2];
    Object.assign(tooltip.style, {
      left: toLeft ? "" : `${x + 12}px`,
      right: toLeft ? `${this.view.width - x + 12}px` : "",
      top: above ? "" : `${y + 12}px`,
      bottom: above ? `${this.view.height - y + 12}px` : "",
    });
  }
}

/** Where a route's number goes: near its middle, and off any cross. */
function badgePlace(painter, route) {
  const whole = route.filter((link) => !cutLinks.has(link));
  if (whole.length > 0) return painter.middle(whole[whole.length >> 1]);
  const [end, middle] = [painter.points[links.ends[route[0]][0]], painter.middle(route[0])];
  return [0, 1].map((axis) => 0.4 * end[axis] + 0.6 * middle[axis]);
}

/** The item at the least distance below `reach`, if there is one. */
function nearest(items, distanceOf, reach) {
  let best;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < reach) [best, reach] = [item, distance];
  }
  return best;
}

function linkFacts(link) {
  const facts = [
    `capacity ${number(links.capacity[link])}`,
    links.load && `load ${number(links.load[link])}`,
    links.length?.length && `length ${number(links.length[link])}`,
    cutLinks.has(link) && "cut",
  ];
  return facts.filter(Boolean).join(", ");
}

