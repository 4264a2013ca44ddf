// LEMON's cut tree. peers.py describes the input and the output.
#include <lemon/gomory_hu.h>
#include <lemon/smart_graph.h>
#include <sys/time.h>

#include <algorithm>
#include <ctime>
#include <iostream>
#include <string>
#include <vector>

using Graph = lemon::SmartGraph;
using Capacities = Graph::EdgeMap<long long>;

int main(int, char** arguments) {
    const double limit = std::stod(arguments[1]);
    int nodeCount, linkCount, tail, head;
    std::cin >> nodeCount >> linkCount;
    Graph graph;
    Capacities capacities(graph);
    for (int node = 0; node < nodeCount; ++node) graph.addNode();
    for (long long capacity; std::cin >> tail >> head >> capacity;)
        capacities[graph.addEdge(graph.nodeFromId(tail), graph.nodeFromId(head))] = capacity;

    double best = limit, spent = 0;
    std::vector<long long> weights;
    do {
        const itimerval timer{{0, 0}, {time_t(limit), suseconds_t((limit - time_t(limit)) * 1e6)}};
        setitimer(ITIMER_PROF, &timer, nullptr);
        const std::clock_t start = std::clock();
        lemon::GomoryHu<Graph, Capacities> tree(graph, capacities);
        tree.run();
        const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
        best = std::min(best, seconds);
        spent += seconds;
        weights.clear();
        for (Graph::NodeIt node(graph); node != lemon::INVALID; ++node)
            if (tree.predNode(node) != lemon::INVALID) weights.push_back(tree.predValue(node));
    } while (spent < 0.5);

    std::cout << best;
    for (long long weight : weights) std::cout << ' ' << weight;
}
