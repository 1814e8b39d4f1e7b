"""OR-Tools on the time-line network. It ships its own Clp, so this process must not load vshp."""

import json
import sys
from functools import partial

import numpy as np
from ortools.graph.python import min_cost_flow

from benchmarks.measure import Clock, median_run

_UNITS = 1e6  # OR-Tools takes whole costs


def solve(arrays: dict[str, np.ndarray], clock: Clock) -> list[float]:
    count, fleet = len(arrays["gain"]), arrays["fleet"]
    depot = np.append(arrays["destination"], arrays["origin"])
    order = np.lexsort((np.append(arrays["end"], arrays["start"]), depot))
    leaves, chain = order >= count, depot[order]
    opens = np.append(True, (leaves[:-1] & ~leaves[1:]) | (np.diff(chain) > 0))
    node = np.empty(2 * count, int)
    node[order] = np.cumsum(opens) - 1
    chain = chain[opens]
    waits = np.flatnonzero(np.diff(chain) == 0)
    supply = np.zeros(len(chain), int)
    supply[np.diff(chain, prepend=-1) > 0] += fleet
    supply[np.diff(chain, append=len(fleet)) > 0] -= fleet
    flow = min_cost_flow.SimpleMinCostFlow()
    flow.add_arcs_with_capacity_and_unit_cost(
        np.append(node[count:], waits),
        np.append(node[:count], waits + 1),
        np.append(np.ones(count, int), np.full(len(waits), fleet.sum())),
        np.append(np.rint(-_UNITS * arrays["gain"]).astype(int), np.zeros(len(waits), int)),
    )
    flow.set_nodes_supplies(np.arange(len(chain)), supply)
    clock("build")
    assert flow.solve() == flow.OPTIMAL
    clock("solve")
    gain = float(arrays["gain"] @ flow.flows(np.arange(count)))
    clock("read")
    return [gain]


if __name__ == "__main__":
    network = dict(np.load(sys.argv[1]))
    print(json.dumps(median_run(partial(solve, network), int(sys.argv[2]))))
