import csv
import importlib.util
import math
import os
import runpy
import tempfile
import traceback
import unittest
from pathlib import Path

import softhit
from support import EXAMPLES, SMALL, by_scheme, counts, popular

MINE = {"name": "mine", "policy": "external"}


class Run(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.out = Path(folder.name)

    def run_with(self, policy, schemes=(MINE,), out="", **keys):
        return softhit.run(out=out, report=False, policies={"mine": policy}, set={**SMALL, "schemes": schemes, **keys})

    def test_greedy_in_python_ties_the_built_in(self):
        greedy = runpy.run_path(str(EXAMPLES / "greedy.py"))["greedy"]
        rows = by_scheme(self.run_with(greedy, ["ExactSCH*", MINE], replications=5, **{"relations.utility": 0.7}).runs)
        self.assertEqual(len(rows["mine"]), 5)
        for mine, built_in in zip(rows["mine"], rows["ExactSCH*"]):
            self.assertEqual(counts(mine), counts(built_in))
            self.assertAlmostEqual(mine["expected"], built_in["expected"], 12)

    def test_a_function_is_asked_at_each_replanning(self):
        asked = []

        def policy(problem):
            asked.append(problem.replication)
            return popular(problem)

        schemes = [{"policy": "popular", "replan": "30m"}, {**MINE, "replan": "30m"}]
        rows = by_scheme(self.run_with(policy, schemes).runs)
        self.assertEqual(asked, [0] * 4 + [1] * 4)
        self.assertEqual(list(map(counts, rows["mine"])), list(map(counts, rows["popular"])))

    def test_the_problem_is_that_of_the_result_files(self):
        kept, values = [], []

        def policy(problem):
            kept.append(problem)
            values.append(problem.value(popular(problem)))
            return popular(problem)

        results = self.run_with(policy, out=self.out)
        self.assertEqual(values, [row["expected"] for row in results.runs])
        with open(self.out / "detail/0-0/sets.csv") as file:
            sets = {tuple(map(int, row["cells"].split())): float(row["share"]) for row in csv.DictReader(file)}
        problem = kept[0]  # after its function has returned
        self.assertEqual(len(problem.sets), len(sets))
        for cells, share in problem.sets:
            self.assertAlmostEqual(share, sets[cells])
        for cell in range(len(problem.capacities)):
            self.assertAlmostEqual(sum(problem.weights[i] * q for i, j, q in problem.q if j == cell),
                                   sum(share for cells, share in sets.items() if cell in cells))
        self.assertEqual(problem.sizes, [1] * 60)
        self.assertNotEqual(problem.seed, kept[1].seed)
        self.assertRaisesRegex(softhit.Error, "moved on", problem.value, [])

    def test_a_function_knows_only_what_its_keys_give(self):
        table = self.out / "requests.csv"
        table.write_text("time,content\n0,a\n1,b\n2,b\n20,c\n21,c\n22,c\n")
        seen = []

        def policy(problem):
            seen.append((dict(zip(problem.ids, problem.popularity)), problem.relations))
            return [[] for _ in problem.capacities]

        softhit.run(out="", policies={"mine": policy}, set={
            "replications": 1, "requests.file": table, "time.survey": 10, "relations.degree": 1,
            "schemes": [{**MINE, "plan_with_relations": False}]})
        self.assertEqual(seen, [({"a": 1 / 3, "b": 2 / 3}, [])])

    def test_contacts_with_links_and_dwell_in_a_sweep(self):
        table = self.out / "contacts.csv"
        table.write_text("user,cell,start,end\nann,hall,0,900\nann,lab,600,3600\nbob,lab,0,1800\n")
        points = []

        def policy(problem):
            points.append(problem.point)
            self.assertEqual(str(problem.cells), str([(math.nan,) * 3] * 2))
            return popular(problem)

        rows = by_scheme(softhit.run(out="", policies={"mine": policy}, set={
            "replications": 1, "users.file": table, "catalog.count": 30, "links": {}, "requests.dwell": 10,
            "sweep": {"cells.capacity": [1, 3]}, "schemes": [{"policy": "popular"}, MINE]}).runs)
        self.assertEqual(points, [0, 1])
        self.assertGreater(rows["mine"][1]["offload"], 0)
        self.assertEqual([{**row, "scheme": "popular"} for row in rows["mine"]], rows["popular"])

    def test_pools_tell_users_apart(self):
        def policy(problem):
            self.assertEqual([bool(pool.relations) for pool in problem.pools], [True, False])
            self.assertEqual(sorted(problem.relations), sorted(problem.pools[0].relations))
            self.assertAlmostEqual(sum(share for _, share in problem.pools[1].sets), 0.75)
            self.assertAlmostEqual(sum(share for _, share in problem.sets), 1)
            return popular(problem)

        softhit.run(out="", policies={"mine": policy}, set={
            "replications": 1, "time.duration": 600, "catalog.count": 30, "schemes": [MINE],
            "users": [{"count": 2}, {"count": 6, "substitutes": False}]})

    def test_a_changed_policy_gets_new_runs(self):
        first = self.run_with(popular, out=self.out)
        second = self.run_with(lambda problem: [[] for _ in problem.capacities], out=self.out)
        self.assertGreater(first.runs[0]["hit_ratio"], 0)
        self.assertEqual([row["hit_ratio"] for row in second.runs], [0, 0])

    def test_rows_are_those_of_the_csv_files(self):
        keys = {**SMALL, "sweep": {"cells.capacity": [1, 2]}, "schemes": [{"name": "1", "policy": "lru"},
                                                                          {"name": '=a,"é', "policy": "popular"}]}
        results = softhit.run(out=self.out, set=keys)
        self.assertTrue((self.out / "report.html").exists())
        for name in ("runs", "summary", "differences", "coverage"):
            with open(self.out / f"{name}.csv", encoding="utf-8") as file:
                written = list(csv.DictReader(file))
            self.assertEqual(len(getattr(results, name)), len(written))
            for row, fields in zip(getattr(results, name), written):
                self.assertEqual(list(row), list(fields))
                for column, field in fields.items():
                    is_text = column in ("scheme", "baseline", "metric")
                    self.assertEqual(row[column], field.lstrip("'") if is_text else float(field) if field else None)
        self.assertEqual([type(results.runs[0][key]) for key in ("requests", "cells.capacity", "backhaul")],
                         [int, int, float])
        covered = softhit.coverage(out="", set=SMALL).coverage
        self.assertEqual(covered[1]["covered"], results.coverage[1]["covered"])

    @unittest.skipUnless(importlib.util.find_spec("pandas"), "needs pandas")
    def test_pandas_takes_the_rows_as_they_are(self):
        import pandas
        results = self.run_with(popular, [{"policy": "lru"}, MINE], out=self.out)
        frame, read = pandas.DataFrame(results.runs), pandas.read_csv(self.out / "runs.csv")
        pandas.testing.assert_frame_equal(frame.dropna(axis=1, how="all"), read.dropna(axis=1, how="all"),
                                          check_dtype=False)
        self.assertEqual((frame.requests.dtype, frame.expected.dtype), ("int64", "float64"))

    def test_an_exception_reaches_the_caller_and_finished_runs_are_kept(self):
        def faulty(problem):
            return popular(problem) if problem.replication == 0 else 1 / 0

        try:
            self.run_with(faulty, out=self.out)
            self.fail("nothing was raised")
        except ZeroDivisionError:
            self.assertIn("in faulty", traceback.format_exc())
        self.assertEqual(len(list(self.out.glob("softhit-store/runs/run-*-0.json"))), 1)
        if hasattr(os, "WNOHANG"):
            self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)

    def test_a_bad_placement_names_its_cell(self):
        for contents in (range(6), [60], [-1], [1, 1], [1.5], ["a"], 7, None, [1 << 40]):
            with self.subTest(contents), self.assertRaisesRegex(softhit.Error, "cell 2"):
                self.run_with(lambda problem: [[], [], contents, [], [], []])
        self.assertRaisesRegex(softhit.Error, "there are 6", self.run_with, lambda problem: [[]])
        self.assertRaisesRegex(softhit.Error, "not None", self.run_with, lambda problem: None)

    def test_bad_settings_say_what_to_do(self):
        self.assertRaisesRegex(softhit.Error, "add it to policies", softhit.run, out="", set={"schemes": [MINE]})
        self.assertRaisesRegex(softhit.Error, "has no scheme", self.run_with, popular, ["Single"])
        self.assertRaisesRegex(softhit.Error, "cells.capacity", softhit.run, out="", set={"cells.capcity": 1})
        self.assertRaisesRegex(softhit.Error, "cannot hold None", softhit.run, out="", set={"seed": None})

    def test_a_warning_points_at_the_caller(self):
        with self.assertWarnsRegex(UserWarning, "first point") as caught:
            softhit.Env(set={**SMALL, "sweep": {"seed": [1, 2]}}).close()
        self.assertEqual(caught.filename, __file__)
