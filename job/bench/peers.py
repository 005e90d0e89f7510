#!/usr/bin/env python3
"""Times igraph or NetworKit on the graph that a stream of events ends with.

The file has a header, and the columns op,source,target,weight in the order of time.
"""
import argparse
import csv
import time

INSERTIONS = 10


def last_graph(path, directed):
    """The number of nodes, and the weight of each edge by its ends."""
    weights = {}
    with open(path, newline="") as file:
        for row in csv.DictReader(file):
            ends = row["source"], row["target"]
            ends = ends if directed else tuple(sorted(ends))
            if row["op"] == "remove":
                weights.pop(ends, None)
            elif ends[0] != ends[1]:
                weights[ends] = float(row["weight"])
    ids = {}
    edges = {tuple(ids.setdefault(end, len(ids)) for end in ends): weight for ends, weight in weights.items()}
    return len(ids), edges


def with_igraph(size, edges, options):
    import igraph

    graph = igraph.Graph(size, list(edges), directed=options.directed)
    lengths = list(edges.values()) if options.lengths else None
    return {
        "closeness": lambda: graph.closeness(mode="out", weights=lengths),
        "betweenness": lambda: graph.betweenness(weights=lengths),
    }


def with_networkit(size, edges, options):
    import networkit
    from networkit import centrality

    networkit.setNumberOfThreads(options.threads)
    graph = networkit.Graph(size, weighted=options.lengths, directed=options.directed)
    for (source, target), length in edges.items():
        graph.addEdge(source, target, length)
    networkit.setSeed(1, True)
    risk = 1 - options.confidence

    def dynamic():
        estimate = centrality.DynApproxBetweenness(graph, options.error, risk)
        estimate.run()
        start = time.perf_counter()
        for _ in range(INSERTIONS):
            ends = networkit.graphtools.randomNodes(graph, 2)
            graph.addEdge(*ends)
            estimate.update(networkit.dynamics.GraphEvent(networkit.dynamics.GraphEventType.EDGE_ADDITION, *ends, 1))
        print(f"an insertion: {(time.perf_counter() - start) / INSERTIONS:.3f} s")

    return {
        "kadabra": lambda: centrality.KadabraBetweenness(graph, options.error, risk).run(),
        "dynamic": dynamic,
        "closeness": lambda: centrality.Closeness(graph, False, centrality.ClosenessVariant.GENERALIZED).run(),
        "betweenness": lambda: centrality.Betweenness(graph).run(),
    }


def main():
    libraries = {"igraph": with_igraph, "networkit": with_networkit}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", choices=libraries)
    parser.add_argument("events")
    parser.add_argument("--directed", action="store_true")
    parser.add_argument("--lengths", action="store_true", help="take the weights as lengths")
    parser.add_argument("--metrics", default="closeness,betweenness", help="NetworKit also has kadabra and dynamic")
    parser.add_argument("--error", type=float, default=0.005, help="of those two estimates")
    parser.add_argument("--confidence", type=float, default=0.99)
    parser.add_argument("--threads", type=int, default=2, help="for NetworKit; igraph has one")
    options = parser.parse_args()
    size, edges = last_graph(options.events, options.directed)
    metrics = libraries[options.library](size, edges, options)
    start = time.perf_counter()
    for metric in options.metrics.split(","):
        metrics[metric]()
    print(f"{options.library}: {time.perf_counter() - start:.2f} s for {size:,} nodes and {len(edges):,} edges")


main()
