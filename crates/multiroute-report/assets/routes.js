// Finds a pair's disjoint routes when it is chosen. Storing them for every pair would make the
// file many times larger.

/**
 * The graph in which the network's rules are already met: the `ends` of its edges, whether each is
 * `oneWay`, the `link` that each stands for unless it is a node, and each node's `exit`.
 */
const ruled = data.ruled ?? { ends: links.ends, oneWay: [], link: allLinks, exit: range(nodes.name.length) };
const across = (edge, node) => ruled.ends[edge][ruled.ends[edge][0] === node ? 1 : 0];

const edgesAt = range(ruled.exit.reduce((most, exit) => Math.max(most, exit + 1), 0)).map(() => []);
ruled.ends.forEach(([source, target], edge) => {
  if (source === target) return;
  edgesAt[source].push(edge);
  edgesAt[target].push(edge);
});

/** Lengths on the map, as positive integers so that sums are exact. */
const mapLengths = ruled.link.map((link) => {
  if (link === null) return 1;
  const [[x1, y1], [x2, y2]] = links.ends[link].map((node) => nodes.at[node]);
  return 1 + Math.round(100 * Math.hypot(x2 - x1, y2 - y1));
});

/**
 * As many disjoint routes as there are, up to `limit`, avoiding the links in `removed`. They are
 * the shortest in total, found by successive shortest paths. Each lists its links in order.
 */
function disjointRoutes([start, target], limit, removed) {
  const source = ruled.exit[start];
  // The node at which a route enters each edge, or -1.
  const entry = new Int32Array(ruled.ends.length).fill(-1);
  let found = 0;
  for (; found < limit; found++) {
    const via = shortestPathTree(source, entry, removed);
    if (via[target] < 0) break;
    for (let node = target; node !== source; ) {
      const edge = via[node];
      const previous = across(edge, node);
      entry[edge] = entry[edge] === node ? -1 : previous;
      node = previous;
    }
  }
  return range(found).map(() => takeRoute(source, target, entry));
}

/** Bellman–Ford with a queue. Going against a route undoes it, and gives its length back. */
function shortestPathTree(source, entry, removed) {
  const distance = new Float64Array(edgesAt.length).fill(Infinity);
  const via = new Int32Array(edgesAt.length).fill(-1);
  distance[source] = 0;
  for (let wave = new Set([source]); wave.size > 0; ) {
    const next = new Set();
    for (const node of wave) {
      for (const edge of edgesAt[node]) {
        const wrongWay = entry[edge] < 0 && ruled.oneWay[edge] && ruled.ends[edge][0] !== node;
        if (wrongWay || entry[edge] === node || removed.has(ruled.link[edge])) continue;
        const other = across(edge, node);
        const reach = distance[node] + (entry[edge] < 0 ? mapLengths[edge] : -mapLengths[edge]);
        if (reach >= distance[other]) continue;
        distance[other] = reach;
        via[other] = edge;
        next.add(other);
      }
    }
    wave = next;
  }
  return via;
}

function takeRoute(source, target, entry) {
  const route = [];
  for (let node = source; node !== target; ) {
    const edge = edgesAt[node].find((candidate) => entry[candidate] === node);
    entry[edge] = -1;
    if (ruled.link[edge] !== null) route.push(ruled.link[edge]);
    node = across(edge, node);
  }
  return route;
}

/** The nodes that a route visits, from `source` on. */
function nodesAlong(source, route) {
  const visited = [source];
  for (const link of route) visited.push(otherEnd(link, visited.at(-1)));
  return visited;
}

