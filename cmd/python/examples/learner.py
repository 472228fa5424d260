"""An agent that learns from the requests which contents serve the most, beside softhit's baselines."""

from __future__ import annotations

from collections import Counter

import softhit

KINDS = 3  # cells overlap, so they take turns at the best contents


def best_contents(asked: Counter[int], serves: list[set[int]], count: int) -> list[int]:
    """Picks, one by one, the content that would have served the most requests that are still unserved."""
    served: set[int] = set()
    shortlist = {n for k, _ in asked.most_common(30) for n in serves[k]}
    best: list[int] = []
    while shortlist and len(best) < count:
        best.append(max(sorted(shortlist), key=lambda n: sum(asked[k] for k in serves[n] - served)))
        shortlist.remove(best[-1])
        served |= serves[best[-1]]
    return best


baselines = [{"policy": "lru"}, {"policy": "popular"}, "ExactSCH*"]
with softhit.Env("online", period="3h", set={"schemes": baselines}, arrays=False) as env:
    observation, info = env.reset(seed=0)
    # The agent knows the relations, which go both ways here, but neither popularity nor movement.
    capacities, serves = env.problem.capacities, [{n} for n in range(len(env.problem.sizes))]
    for requested, offered, _ in env.problem.relations:
        serves[offered].add(requested)
    asked: Counter[int] = Counter()

    done = False
    while not done:
        for requests in observation["requests"]:
            asked.update(requests)
        best = best_contents(asked, serves, KINDS * max(capacities))
        placement = [best[cell % KINDS::KINDS][:capacity] for cell, capacity in enumerate(capacities)]
        observation, reward, done, truncated, info = env.step(placement)
    print(env.results)
