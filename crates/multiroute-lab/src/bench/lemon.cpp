// The shortest two disjoint routes of all pairs, by LEMON's Suurballe on one thread.
//
// It reads the numbers of nodes and links, and then the ends of each two-way link. It prints
// how many pairs have two routes, the links of those routes, and the seconds that the searches alone took.
#include <chrono>
#include <cstdio>
#include <vector>

#include <lemon/smart_graph.h>
#include <lemon/suurballe.h>

int main() {
    using Graph = lemon::SmartDigraph;
    int node_count, link_count;
    if (std::scanf("%d %d", &node_count, &link_count) != 2) return 1;
    Graph graph;
    Graph::ArcMap<long long> lengths(graph);
    std::vector<Graph::Node> nodes;
    for (int node = 0; node < node_count; ++node) nodes.push_back(graph.addNode());
    for (int link = 0; link < link_count; ++link) {
        int u, v;
        if (std::scanf("%d %d", &u, &v) != 2) return 1;
        lengths.set(graph.addArc(nodes[u], nodes[v]), 1);
        lengths.set(graph.addArc(nodes[v], nodes[u]), 1);
    }

    const auto started = std::chrono::steady_clock::now();
    lemon::Suurballe<Graph, Graph::ArcMap<long long>> search(graph, lengths);
    long long pairs = 0, total = 0;
    for (int source = 0; source < node_count; ++source) {
        // One shortest-path tree serves all targets, which is LEMON's quickest way.
        search.fullInit(nodes[source]);
        for (int target = source + 1; target < node_count; ++target) {
            if (search.start(nodes[target], 2) < 2) continue;
            ++pairs;
            total += search.path(0).length() + search.path(1).length();
        }
    }
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
    std::printf("[%lld, %lld, %f]\n", pairs, total, took.count());
}
