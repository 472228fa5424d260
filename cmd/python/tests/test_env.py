import copy
import csv
import importlib.util
import os
import tempfile
import unittest
import warnings
from collections import Counter
from pathlib import Path

import softhit
from support import SMALL, by_scheme, counts, popular

HAS_NUMPY = importlib.util.find_spec("numpy") is not None
FORMS = [False, True] if HAS_NUMPY or os.environ.get("SOFTHIT_TEST_ALL") else [False]
SIZED = {"catalog.sizes": "lognormal", "cells.capacity": [2, 6]}


def make(period, schemes=(), arrays=False, **keys):
    return softhit.Env(period=period, set={**SMALL, "schemes": schemes, **keys}, arrays=arrays)


def play(env, act, seed=0):
    """Returns the observations, the summed reward, and the part of it that was measured."""
    observations, total, measured, done = [env.reset(seed=seed)[0]], 0, 0, False
    while not done:
        observation, reward, done, _, info = env.step(act(observations[-1]))
        observations.append(observation)
        total, measured = total + reward, measured + info["measured_reward"]
    return observations, total, measured


def lru(observation):
    last_use = list(observation["last_use"])
    return last_use.index(min(last_use))


class Env(unittest.TestCase):
    def check_ties(self, env, built_in):
        rows = by_scheme(env.results.runs)
        self.assertGreater(rows[built_in][0]["hard_hits"], 0)
        self.assertEqual(counts(rows["agent"][0]), counts(rows[built_in][0]))
        self.assertIsNone(rows["agent"][0]["expected"])

    def test_an_agent_that_imitates_popular_gets_its_counts(self):
        for keys in ({}, {"time.warmup": "1h", "schemes.serving": "deliver", "relations.utility": 0.5}):
            with make("25m", [{"policy": "popular"}], **keys) as env:
                observations, total, measured = play(env, lambda _: popular(env.problem), seed=3)
                self.check_ties(env, "popular")
                row = env.results.runs[1]
                self.assertAlmostEqual(measured, row["satisfaction"] * row["requests"])
                self.assertEqual(total > measured, bool(keys))
                self.assertEqual([o["time"] for o in observations[:3]], [0, 1500, 3000])
                self.assertEqual(len(observations), 9 if keys else 6)
                self.assertEqual(list(map(list, observations[-1]["held"])), popular(env.problem))
            alone = softhit.run(out="", set={**SMALL, **keys, "replications": 4, "schemes": [{"policy": "popular"}]})
            self.assertEqual(counts(row), counts(alone.runs[3]))

    def test_an_agent_that_changes_its_placement_pays_as_a_replanner_does(self):
        with make("30m") as env:
            play(env, lambda o: [[int(o["time"]) // 3600, 9]] * 6)
            self.assertEqual(env.results.runs[0]["pushed"], 6)
            self.assertEqual(env.results.runs[0]["backhaul"], env.results.runs[0]["misses"] + 6)

    def test_an_agent_that_imitates_lru_gets_its_counts(self):
        waiting = {"requests.patience": 120, "requests.dwell": 20, "time.warmup": "1h", "links": {}}
        for arrays in FORMS:
            for keys in ({}, SIZED, waiting, {"cells.capacity": [0, 4], "schemes.association": "nearest"}):
                with self.subTest(keys), make("miss", [{"policy": "lru"}], arrays, **keys) as env:
                    play(env, lru, seed=1)
                    self.check_ties(env, "lru")

    def test_observations_have_the_past_requests_and_never_change(self):
        with tempfile.TemporaryDirectory() as out:
            keys = {"cells.positions": [[0, 0], [9000, 0]], "users.positions": [[9000, 0]], "replications": 1,
                    "requests.interval": 2, "time.duration": 3000, "catalog.count": 30, "schemes": [{"policy": "lru"}]}
            softhit.run(out=out, set=keys, events=True, report=False)
            with open(Path(out, "detail/0-0/events.csv")) as file:
                log = [(float(r["time"]), r["content"]) for r in csv.DictReader(file) if r["event"] == "request"]
        self.assertGreater(len(log), 1200)
        for arrays in FORMS:
            for period in ("10m", "miss"):
                with softhit.Env(period=period, set=keys, arrays=arrays) as env:
                    observations, before = play(env, lambda _: None)[0], 0
                    ids = env.problem.ids
                for o in observations[::100 if period == "miss" else 1]:
                    past = log[:int(o["number"])][-1000:] if period == "miss" else [
                        request for request in log if before <= request[0] < o["time"]]
                    seen = Counter({ids[k]: o["requests"][1][k] for k in range(30)})
                    self.assertEqual(+seen, Counter(content for _, content in past))
                    self.assertFalse(any(o["requests"][0][k] for k in range(30)))
                    before = o["time"]

    def test_an_agent_may_place_what_came_after_the_survey_once_it_has_come(self):
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder, "requests.csv")
            table.write_text("time,content\n0,old\n15,new\n25,new\n28,new\n")
            keys = {"cells.positions": [[0, 0]], "users.positions": [[0, 0]], "relations.model": "none",
                    "requests.file": table, "time.survey": 10, "schemes": []}
            with softhit.Env(period=10, set=keys, arrays=False) as env:
                self.assertEqual(play(env, lambda o: [list(o["requests"][0])])[1], 2)
                self.assertEqual(env.problem.ids, ["old"])
                env.reset()
                self.assertRaisesRegex(softhit.Error, "not asked for yet", env.step, [[1]])
                self.assertEqual(env.step([[0]])[0]["held"][0][0], 0)

    def test_environments_run_side_by_side_and_reset_at_any_time(self):
        with make("miss") as one, make("miss") as other:
            first = copy.deepcopy(one.reset(seed=5)[0])
            one.step(0)
            self.assertEqual(one.reset()[1], {"replication": 6})
            self.assertEqual(one.reset(seed=5)[0], first)
            other.reset(seed=5)
            for _ in range(20):
                self.assertEqual(one.step(1), other.step(1))

    def test_a_refused_action_changes_nothing(self):
        with make("1h") as env:
            self.assertRaisesRegex(softhit.Error, "reset", env.step, None)
            env.reset()
            for bad in ([[0], [60], [], [], [], []], [[0], range(6), [], [], [], []]):
                self.assertRaisesRegex(softhit.Error, "cell 1", env.step, bad)
            observation = env.step(None)[0]
            self.assertEqual((observation["time"], observation["held"]), (3600, [(-1,) * 5] * 6))
            self.assertTrue(env.step(observation["held"])[2])
            self.assertRaisesRegex(softhit.Error, "reset", env.step, None)
        with make("miss") as env:
            cell = env.reset()[0]["cell"]
            self.assertRaisesRegex(softhit.Error, f"cell {cell} has no slot 9", env.step, 9)
            self.assertRaisesRegex(softhit.Error, "slot", env.step, [[0]])
            self.assertRaisesRegex(softhit.Error, "seed", env.reset, seed=-1)
        for period in ("soon", 0, "never", -5):
            self.assertRaisesRegex(softhit.Error, "period", make, period)

    @unittest.skipUnless(True in FORMS, "needs numpy")
    def test_any_array_of_the_action_shape_is_a_placement(self):
        import numpy
        with make("1h", arrays=True, **SIZED) as env:
            shape = env.reset()[0]["held"].shape
            held = env.step(numpy.random.default_rng(1).integers(-1, 60, shape))[0]["held"]
            for contents, capacity in zip(held, env.problem.capacities):
                self.assertTrue(0 < sum(env.problem.sizes[k] for k in contents if k >= 0) <= capacity)

    @unittest.skipUnless(importlib.util.find_spec("gymnasium"), "needs Gymnasium")
    def test_gymnasium_accepts_both_forms(self):
        import gymnasium
        from gymnasium.utils.env_checker import check_env
        gymnasium.register("softhit-v0", "softhit:Env")
        for period in ("30m", "miss"):
            for keys in ({}, SIZED):
                with self.subTest((period, keys)), warnings.catch_warnings():
                    warnings.simplefilter("error")
                    with gymnasium.make("softhit-v0", period=period, set={**SMALL, **keys}) as env:
                        check_env(env.unwrapped)
                        for observation in play(env, lambda _: env.action_space.sample())[0]:
                            self.assertIn(observation, env.observation_space)
            for mode in ("sync", "async"):
                envs = gymnasium.make_vec("softhit-v0", 2, mode, period=period, set=SMALL)
                envs.reset(seed=0)
                for _ in range(6):
                    envs.step(envs.action_space.sample())
                envs.close()
