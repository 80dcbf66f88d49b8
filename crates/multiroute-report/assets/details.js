// What the panel says, and the map lights, for a chosen pair, link or ball.

const bundlesOf = byKey(data.bundles ?? [], (bundle) => bundle.pair);
const idleBundleOf = new Map(data.idleBundles.map((bundle) => [bundle.pair, bundle]));
const otherRoutesOf = byKey(data.otherRoutes, (other) => other.pair);
const MOST_BUNDLES = 200;
const MOST_STOPS = 14;

const paragraph = (...children) => element("p", {}, ...children);
const routeCount = (count) => number(count) + (count >= data.routeLimit ? "+" : "");
/** Under risk groups or limits, a count may be known only to lie in a range. */
const routesBefore = (least, pair) => (pairs.atMost?.[pair] > least ? `${number(least)}–${routeCount(pairs.atMost[pair])}` : routeCount(least));

function showDetails(title, ...children) {
  byId("details").replaceChildren(element("h2", {}, title), ...children.filter(Boolean));
}

function showHint(map, text) {
  byId("details").replaceChildren(element("p", { className: "hint" }, text));
  map.light(null);
}

/** The ways to look at a pair. Each has a name, and gives its highlight when asked. */
function pairViews(pair) {
  const found = (name, count, removed) => ({
    name: `${name}: ${routeCount(count)} ${count === 1 ? "route" : "routes"}`,
    highlight: () => ({ routes: disjointRoutes(pairs.ends[pair], data.routeLimit, removed) }),
  });
  const bundles = (bundlesOf.get(pair) ?? []).sort((a, b) => b.amount - a.amount);
  const whole = {
    name: `Its whole flow, in ${counted(bundles.length, "bundle")}`,
    highlight: () => ({ shares: loadShares(bundles) }),
  };
  const single = ({ amount, paths }, index) => ({
    name: pairs.metric ? `Its ${counted(paths.length, "route")}` : `Bundle ${index + 1}: ${number(amount)} on each route`,
    highlight: () => ({ routes: paths }),
  });
  // The page's own search knows no risk groups and no limits, so under them it may find one route and no more.
  const witness = idleBundleOf.get(pair)?.paths;
  const underRisks = {
    name: witness ? `${counted(witness.length, "route")} that it could use` : pairs.limits?.[pair] ? "One route, ignoring the limits" : "One route",
    highlight: () => ({ routes: witness ?? disjointRoutes(pairs.ends[pair], 1, new Set()) }),
  };
  const other = ({ kind, paths, notes, sharing, shared }) => ({
    name: `${kind[0].toUpperCase()}${kind.slice(1)}: ${counted(paths.length, "route")}`,
    highlight: () => ({ routes: paths }),
    notes,
    remark: sharing && paragraph(`They share ${shared.join("; ")}. That is ${sharing}.`),
  });
  return [
    ...(otherRoutesOf.get(pair) ?? []).map(other).reverse(),
    pairs.after && found("After the cut", pairs.after[pair], cutLinks),
    pairs.after && found("Before the cut", pairs.before[pair], new Set()),
    ...bundles.slice(0, MOST_BUNDLES).map(single),
    bundles.length > 1 && whole,
    pairs.atMost ? bundles.length === 0 && underRisks : !pairs.after && found("In the network", pairs.before[pair], new Set()),
  ].filter(Boolean);
}

/** What the bundles put on each link, as a share of the most on any. */
function loadShares(bundles) {
  const loads = new Map();
  let most = Number.MIN_VALUE;
  for (const { amount, paths } of bundles) {
    for (const link of paths.flat()) {
      loads.set(link, (loads.get(link) ?? 0) + amount);
      most = Math.max(most, loads.get(link));
    }
  }
  return new Map([...loads].map(([link, load]) => [link, load / most]));
}

function showPair(map, pair) {
  const views = pairViews(pair);
  const ends = pairs.ends[pair];
  const body = element("div");
  const show = (index) => {
    const lit = views[index].highlight();
    const { notes, remark } = views[index];
    const isConnected = otherRoutesOf.has(pair);
    body.replaceChildren(describeRoutes(ends[0], lit.routes, notes, isConnected), remark || "");
    map.light({ ends, ...lit });
  };
  const options = views.map(({ name }) => element("option", {}, name));
  const picker = element("select", { ariaLabel: "Routes to show" }, ...options);
  picker.onchange = () => show(picker.selectedIndex);
  showDetails(pairName(pair), picker, pairRemark(pair), body, weakPointsOf(pair));
  show(0);
}

function pairRemark(pair) {
  const wanted = counted(needs(pair), "route");
  if (overLimit.has(pair)) {
    return paragraph(`Set aside: it has ${wanted}, but not with ${pairs.limits[pair]}.`);
  }
  if (pairs.setAside[pair]) {
    return paragraph(`Set aside: it never had ${wanted}.`);
  }
  if (undecided.has(pair)) {
    return paragraph(`Undecided: the run did not find out whether it has ${wanted}.`);
  }
  return data.bundles && !bundlesOf.has(pair) && paragraph("The flow sends nothing between these two.");
}

/** `isConnected` says that the pair has routes which are not these. */
function describeRoutes(source, routes, notes, isConnected) {
  if (!routes) return paragraph("The wider a link is lit, the more of this pair's flow it carries.");
  if (routes.length === 0) return paragraph(isConnected ? "No route keeps the limits." : "No route joins the two.");
  const item = (route, index) => {
    const badge = element("b", { className: "badge" }, `${index + 1}`);
    badge.style.background = `var(--${routeColour(index)})`;
    const stops = nodesAlong(source, route).map((node) => nodes.name[node]);
    if (stops.length > MOST_STOPS) stops.splice(4, stops.length - 8, `(${stops.length - 8} more)`);
    const lost = route.filter((link) => cutLinks.has(link)).length;
    const loss = lost > 0 && element("span", { className: "tag" }, `${counted(lost, "link")} cut`);
    const note = notes && element("span", { className: "hint" }, ` (${notes[index]})`);
    return element("li", {}, badge, element("span", {}, stops.join(" › "), loss, note));
  };
  return element("ol", {}, ...routes.map(item));
}

function showLink(map, link) {
  const sentence = (facts) => paragraph(`${facts[0].toUpperCase()}${facts.slice(1)}.`);
  showDetails(links.name[link], ...linkFacts(link).map(sentence), risksOf(link));
  map.light({ ends: links.ends[link], shares: new Map([[link, 0.7]]) });
}

/** Shows one ball with the cut as it stood then. `goTo` chooses another ball. */
function showBall(map, index, goTo) {
  const { centre, radius, nodes: inside, kept, cut, price, volume, level, depth } = data.balls[index];
  const earlierCut = data.balls.slice(0, index).flatMap((ball) => ball.cut);
  const stepper = (text, id, next) => {
    const step = () => {
      goTo(next);
      (byId(id).disabled ? byId("details").querySelector("button:enabled") : byId(id)).focus();
    };
    return button(text, step, { id, disabled: !data.balls[next] });
  };
  const steppers = [stepper("Previous ball", "ball-back", index - 1), stepper("Next ball", "ball-next", index + 1)];
  showDetails(
    `Ball ${number(index + 1)} of ${number(data.balls.length)}, around ${nodes.name[centre]}`,
    element("span", { className: "buttons" }, ...steppers),
    paragraph(
      `It grew to radius ${number(radius)}, where the pair's other end is at 1, `,
      `and holds ${counted(inside.length, "node")}. `,
      `It keeps ${counted(kept.length, "link")} of its boundary and adds ${counted(cut.length, "link")} to the cut. `,
      `The boundary's price is ${number(price)}, paid for by a volume of ${number(volume)}.`,
      depth > 0 && ` It was grown inside an earlier ball, at depth ${depth}.`,
      level > 0 && ` It became a super edge of level ${level}.`,
    ),
    earlierCut.length > 0 && element("p", { className: "hint" }, "Links that earlier balls cut are faint."),
  );
  map.light({ ends: [centre], ball: inside, kept, cut, earlierCut });
}

