// Finds a pair's disjoint routes when it is chosen. Storing them for every pair would make the
// file many times larger.

const linksAt = nodes.name.map(() => []);
links.ends.forEach(([source, target], link) => {
  if (source === target) return;
  linksAt[source].push(link);
  linksAt[target].push(link);
});

/** Lengths on the map, as positive integers so that sums are exact. */
const mapLengths = links.ends.map(([source, target]) => {
  const [[x1, y1], [x2, y2]] = [nodes.at[source], nodes.at[target]];
  return 1 + Math.round(100 * Math.hypot(x2 - x1, y2 - y1));
});

/**
 * As many link-disjoint routes as there are, up to `limit`, avoiding the links in `removed`. They
 * are the shortest in total, found by successive shortest paths. Each lists its links in order.
 */
function disjointRoutes([source, target], limit, removed) {
  // The node at which a route enters each link, or -1.
  const entry = new Int32Array(links.ends.length).fill(-1);
  let found = 0;
  for (; found < limit; found++) {
    const via = shortestPathTree(source, entry, removed);
    if (via[target] < 0) break;
    for (let node = target; node !== source; ) {
      const link = via[node];
      const previous = otherEnd(link, node);
      entry[link] = entry[link] === node ? -1 : previous;
      node = previous;
    }
  }
  return range(found).map(() => takeRoute(source, target, entry));
}

/** Bellman–Ford with a queue. Going against a route undoes it, and gives its length back. */
function shortestPathTree(source, entry, removed) {
  const distance = new Float64Array(linksAt.length).fill(Infinity);
  const via = new Int32Array(linksAt.length).fill(-1);
  distance[source] = 0;
  for (let wave = new Set([source]); wave.size > 0; ) {
    const next = new Set();
    for (const node of wave) {
      for (const link of linksAt[node]) {
        if (entry[link] === node || removed.has(link)) continue;
        const other = otherEnd(link, node);
        const reach = distance[node] + (entry[link] < 0 ? mapLengths[link] : -mapLengths[link]);
        if (reach >= distance[other]) continue;
        distance[other] = reach;
        via[other] = link;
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
    const link = linksAt[node].find((candidate) => entry[candidate] === node);
    entry[link] = -1;
    route.push(link);
    node = otherEnd(link, node);
  }
  return route;
}

/** The nodes that a route visits, from `source` on. */
function nodesAlong(source, route) {
  const visited = [source];
  for (const link of route) visited.push(otherEnd(link, visited.at(-1)));
  return visited;
}

