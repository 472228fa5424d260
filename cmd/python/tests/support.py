from collections import defaultdict
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SMALL = {"replications": 2, "time.duration": "2h", "area.width": 600, "area.height": 600, "cells.count": 6,
         "users.count": 10, "catalog.count": 60, "analysis.bound": False}


def popular(problem):
    ranked = sorted(problem.candidates, key=lambda content: -problem.popularity[content])
    return [ranked[:capacity] for capacity in problem.capacities]


def by_scheme(rows):
    schemes = defaultdict(list)
    for row in rows:
        schemes[row["scheme"]].append(row)
    return schemes


def counts(row):
    return {key: row[key] for key in ("replication", "requests", "hard_hits", "soft_hits", "misses", "backhaul")}
