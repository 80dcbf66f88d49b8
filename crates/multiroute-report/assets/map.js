// The map: the network, the chosen layer, and whatever is lit on top of them.

const routeColour = (index) => `route-${index % 5}`;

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

  /** Shows the layer at this position, or none if it is null. */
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
      ...data.legends[(this.#layer ?? -1) + 1],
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
    if (lit.ball) this.#paintBall(painter, new Set(lit.ball));
    this.#paintMarks(painter);
    this.#paintLinks(painter, lit);
    this.#paintHighlight(painter, lit);
    this.#paintArrows(painter, lit);
    this.#paintNodes(painter, lit);
    this.#paintCrosses(painter, lit);
    this.#paintLabels(painter, lit);
  }

  #paintBall(painter, inside) {
    const radius = 18 * painter.weight + 1;
    painter.discs([...inside].map((node) => painter.points[node]), radius, "ball");
    painter.lines(allLinks.filter((link) => links.ends[link].every((node) => inside.has(node))), "ball", () => radius);
  }

  #paintMarks(painter) {
    painter.context.globalAlpha = this.#lit ? 0.3 : 1;
    painter.lines(data.marks.links, "marked", (link) => links.width[link] * painter.weight + 6 * painter.mark);
    painter.discs(data.marks.nodes.map((node) => painter.points[node]), 12 * painter.mark, "marked");
    painter.context.globalAlpha = 1;
  }

  /** The links shown as cut, in tiers, each with its opacity. */
  #cutTiers({ ball, cut = [...cutLinks], earlierCut = [] }) {
    return [[earlierCut, 0.35], [cut, this.#lit && !ball ? 0.45 : 1]];
  }

  #paintLinks(painter, lit) {
    const { context, mark } = painter;
    const widthOf = (link) => links.width[link] * painter.weight;
    const shares = data.layers[this.#layer]?.shares;
    context.globalAlpha = this.#lit ? 0.4 : 1;
    if (shares) {
      const fullOf = (channel) => Math.max(1.5, widthOf(linkOf(channel)));
      const partOf = (channel) => widthOf(linkOf(channel)) * Math.max(0.1, shares[channel]);
      const cores = (test, colour, coreOf) => {
        const some = range(shares.length).filter((channel) => test(shares[channel]));
        const shiftOf = (channel) => (sideOf(channel) * Math.max(fullOf(channel), coreOf(channel))) / 4;
        painter.lines(some, colour, (channel) => coreOf(channel) / (sideOf(channel) ? 2 : 1), { shiftOf });
      };
      painter.lines(allLinks, "empty", widthOf);
      context.globalAlpha = this.#lit ? 0.18 : 1;
      cores((share) => share > 0 && share < data.full, "part", partOf);
      cores((share) => share >= data.full && share <= 1, "full", fullOf);
      cores((share) => share > 1, "cut", (channel) => widthOf(linkOf(channel)) + data.spill * mark);
    } else {
      const tiers = this.#cutTiers(lit);
      const gone = new Set(tiers.flatMap(([some]) => some));
      painter.lines(allLinks.filter((link) => !gone.has(link)), "link", widthOf);
      for (const [some, alpha] of tiers) {
        context.globalAlpha = alpha;
        painter.lines(some, "cut", (link) => Math.max(1.5, widthOf(link)), { dashes: [6 * mark, 4 * mark] });
      }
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
  }

  #paintArrows(painter, { routes = [], shares = new Map() }) {
    const sizeOf = (link) => 4.5 * painter.mark + 0.6 * links.width[link] * painter.weight;
    const lit = new Set([...routes.flat(), ...shares.keys()]);
    painter.context.globalAlpha = this.#lit ? 0.3 : 1;
    painter.arrows(links.oneWay.filter((link) => !lit.has(link)), sizeOf);
    painter.context.globalAlpha = 1;
    painter.arrows(links.oneWay.filter((link) => lit.has(link)), () => 3 + 6 * painter.mark);
  }

  /** Crosses go over the nodes, because a cut link is often a short one at the end of a pair. */
  #paintCrosses(painter, lit) {
    for (const [some, alpha] of this.#cutTiers(lit)) {
      painter.context.globalAlpha = alpha;
      painter.crosses(some, Math.max(painter.mark, 0.6));
    }
    painter.context.globalAlpha = 1;
    const { routes = [], shares = new Map() } = lit;
    painter.crosses([...routes.flat(), ...shares.keys()].filter((link) => cutLinks.has(link)), 0.9);
  }

  #paintNodes(painter, { ends = [], routes = [] }) {
    const { inView, terminalsInView } = painter;
    const others = inView.filter((node) => !nodes.terminal[node]);
    const plain = inView.length <= MOST_DOTS ? others.filter((node) => !barred.has(node)) : [];
    painter.context.globalAlpha = this.#lit && inView.length > MOST_LABELS ? 0.4 : 1;
    painter.nodes(plain, 3.8 * painter.weight, "paper", "soft");
    painter.nodes(others.filter((node) => barred.has(node)), 5.5 * painter.mark, "paper", "soft");
    painter.nodes(terminalsInView, 5.5 * painter.mark, "ink", "paper");
    painter.context.globalAlpha = 1;
    routes.forEach((route, index) => painter.badge(badgePlace(painter, route), index + 1, routeColour(index)));
    painter.nodes(ends, 9, "paper", "ink");
    painter.nodes(ends, 6, "ink");
  }

  #paintLabels(painter, { ends = [] }) {
    const { inView, terminalsInView } = painter;
    const lit = new Set(this.#litNodes());
    const crowded = inView.length > MOST_LABELS;
    const named = !crowded ? inView : terminalsInView.length <= MOST_TERMINAL_LABELS ? terminalsInView : [];
    painter.keepClear(named.map((node) => painter.points[node]), 3);
    for (const [link, text] of data.marks.tags) painter.tag(painter.middle(link), text);
    for (const node of ends) painter.label(node, { bold: true, awayFrom: crowded ? [...lit] : [] });
    for (const node of named.filter((other) => !ends.includes(other))) {
      painter.label(node, { colour: this.#lit && !lit.has(node) ? "soft" : "ink" });
    }
  }

  #linkAt(place) {
    return nearest(allLinks, (link) => this.#painter.distance(place, link), 7);
  }

  #hover([x, y]) {
    if (this.view.dragging) return;
    const { points } = this.#painter;
    const distanceTo = (other) => Math.hypot(points[other][0] - x, points[other][1] - y);
    const node = nearest(nodes.byRank, distanceTo, 9 * this.#painter.weight);
    const link = node === undefined ? this.#linkAt([x, y]) : undefined;
    const tooltip = byId("tooltip");
    tooltip.hidden = node === undefined && link === undefined;
    if (tooltip.hidden) return;
    const facts = link === undefined ? [nodes.name[node], barred.has(node) && "no transit"] : [links.name[link], linkFacts(link).join("; ")];
    tooltip.textContent = facts.filter(Boolean).join(", ");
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

/** What there is to say of each channel of a link. */
function linkFacts(link) {
  return channelsOf(link).map((channel, end) => {
    const facts = [
      `capacity ${number(links.capacity[channel])}`,
      links.added?.[channel] > 0 && `add ${number(links.added[channel])}`,
      links.order?.modules[link] && `as ${links.order.modules[link]}`,
      end === 0 && links.order?.cost[link] > 0 && `for ${number(links.order.cost[link])}`,
      links.load && `load ${number(links.load[channel])}`,
      links.length && `length ${number(links.length[channel])}`,
      cutLinks.has(link) && "cut",
    ];
    const from = sideOf(channel) ? `from ${nodes.name[links.ends[link][end]]}: ` : "";
    return from + facts.filter(Boolean).join(", ");
  });
}

