"""Times an agent that does nothing on the default scenario. It needs the softhit program."""

from __future__ import annotations

import importlib.util
import time

import softhit

TRIES = 7
ALONE = {"schemes": [], "analysis.bound": False}


def seconds_a_step(period: str, arrays: bool) -> float:
    """Is the best of several episodes, from the end of reset() to the results."""
    best = float("inf")
    with softhit.Env(period=period, set=ALONE, arrays=arrays, workers=1) as env:
        for _ in range(TRIES):
            env.reset(seed=0)
            steps, done, start = 0, False, time.perf_counter()
            while not done:
                steps, done = steps + 1, env.step(None)[2]
            best = min(best, (time.perf_counter() - start) / steps)
    return best


def seconds_an_hour_without_python() -> float:
    """Takes a run of one day from a run of eleven, which leaves out the cost of starting."""
    def timed(days: int) -> float:
        start = time.perf_counter()
        softhit.run(out="", workers=1, set={"replications": 1, "schemes": [{"policy": "popular"}],
                                            "analysis.bound": False, "time.duration": days * 86400})
        return time.perf_counter() - start

    return (min(timed(11) for _ in range(TRIES)) - min(timed(1) for _ in range(TRIES))) / 240


print(f"an hour without Python: {1000 * seconds_an_hour_without_python():.2f} ms")
for arrays in (False, True) if importlib.util.find_spec("numpy") else (False,):
    print(f"arrays={arrays}: an hour takes {1000 * seconds_a_step('1h', arrays):.2f} ms; "
          f"{1 / seconds_a_step('miss', arrays):,.0f} steps a second at each miss")
