"""The paper's greedy placement, written in Python, beside softhit's own."""

from __future__ import annotations

import heapq
from collections import defaultdict

import softhit


def greedy(problem: softhit.Problem) -> list[list[int]]:
    """Adds the pair of cell and content that gains most, until the cells are full. Sizes must be equal."""
    p = problem.popularity
    serves = {n: [(n, 1.0)] for n in problem.candidates}  # the requests that each content can serve
    for requested, offered, utility in problem.relations:
        serves.get(offered, []).append((requested, utility))
    # Each coverage set has its share, the contents in its reach, and the chance that they miss each request.
    sets_of: list[list[tuple[float, set[int], dict[int, float]]]] = [[] for _ in problem.capacities]
    for cells, share in problem.sets:
        state: tuple[float, set[int], dict[int, float]] = (share, set(), defaultdict(lambda: 1.0))
        for cell in cells:
            sets_of[cell].append(state)

    def rank(gain: float, cell: int, n: int) -> tuple[float, float, int, int]:
        return -round(gain, 12), -p[n], n, cell

    # Gains only fall, so an old one is a bound, and only the best need be computed again.
    alone = {n: sum(p[k] * u for k, u in served) for n, served in serves.items()}
    covered = [sum(share for share, _, _ in sets) for sets in sets_of]
    heap = [rank(time * gain, cell, n) for cell, time in enumerate(covered) for n, gain in alone.items()]
    heapq.heapify(heap)
    placement: list[list[int]] = [[] for _ in problem.capacities]
    while heap:
        _, _, n, cell = heapq.heappop(heap)
        if len(placement[cell]) >= problem.capacities[cell]:
            continue
        lacking = [state for state in sets_of[cell] if n not in state[1]]
        fresh = rank(sum(share * p[k] * miss[k] * u for share, _, miss in lacking for k, u in serves[n]), cell, n)
        if heap and fresh > heap[0]:
            heapq.heappush(heap, fresh)
            continue
        placement[cell].append(n)
        for _, in_reach, miss in lacking:
            in_reach.add(n)
            for k, u in serves[n]:
                miss[k] *= 1 - u
    return placement


if __name__ == "__main__":
    schemes = ["ExactSCH*", {"name": "mine", "policy": "external"}]
    print(softhit.run("default", out="results/greedy", policies={"mine": greedy},
                      set={"replications": 3, "schemes": schemes}))
