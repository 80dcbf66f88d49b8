// The result, and the small helpers that every other part of the script uses.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { nodes, links, pairs } = data;
const barred = new Set(nodes.barred);
const cutLinks = new Set(links.cut ?? []);

const undecided = new Set(pairs.undecided);
const overLimit = new Set(pairs.overLimit);

const range = (size) => Array.from({ length: size }, (_, index) => index);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const pairName = (pair) => pairs.ends[pair].map((node) => nodes.name[node]).join(pairs.ordered ? " → " : " – ");
const needs = (pair) => pairs.needs?.[pair] ?? data.routes;
const otherEnd = (link, node) => links.ends[link][links.ends[link][0] === node ? 1 : 0];
const counted = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

// A channel is one capacity. Each link's number is a channel too, and the ways back of the duplex
// links follow.
const allLinks = range(links.ends.length);
const waysBack = new Map(links.duplex.map((link, place) => [link, allLinks.length + place]));
const channelsOf = (link) => (waysBack.has(link) ? [link, waysBack.get(link)] : [link]);
const linkOf = (channel) => links.duplex[channel - allLinks.length] ?? channel;
/** 1 for a duplex link's direction as listed, -1 for its way back, and 0 for any other link. */
const sideOf = (channel) => (channel >= allLinks.length ? -1 : +waysBack.has(channel));

const sixDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });
const wholeDigits = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/** A number in the style of the crate's `number`. */
function number(value) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) {
    return Number(value.toPrecision(6)).toExponential().replace("+", "");
  }
  return (size < 1e5 ? sixDigits : wholeDigits).format(value);
}

/** A new element. Strings among the children become text, never markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

function button(text, onclick, properties = {}) {
  return element("button", { onclick, ...properties }, text);
}

/** The items in a map by their key, each list in the order given. */
function byKey(items, keyOf) {
  const lists = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!lists.has(key)) lists.set(key, []);
    lists.get(key).push(item);
  }
  return lists;
}

