package spec

import (
	"fmt"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/limit"
)

func TestBadScenariosAreRefusedWithLineAndCure(t *testing.T) {
	for _, c := range [][]string{
		// Keys.
		{"[cells]\n\nrnage = 1", "s.toml:3:", `did you mean "cells.range"`},
		{"[cells]\nrange = 1\nRange = 2", "s.toml:3:", `did you mean "cells.range"`},
		{"[[users]]\nsped = 1\n[[users]]\nspeed = 1", "s.toml:2:", `"users.speed"`},
		{"[[users]]\nspeed = 1\n[[users]]\nspeed = -1\n[[users]]\nspeed = 1", "s.toml:4:", "users.speed (group 2) must be above 0"},
		{"[cells]\nspeed = 1", "s.toml:2:", "belongs in [[users]]"},
		{"[cells]\npatiense = 1", "patience", "[requests]"},
		{"[time]\nseed = 1", "at the top"},
		{"[cell]\ncount = 1", "s.toml:1:", `did you mean "cells"`},
		{"[area]\nzzzzzz = 1", "width, height, edge"},
		{"[users.walkers]\ncount = 1", `name = "walkers"`},
		{"[[cells]]\ncount = 1", "single brackets"},
		{"cells = 5", "must be a table"},
		{"format = 2\nnew_key = 1", "s.toml:1:", "newer softhit"},
		// Values.
		{"cells.range = nan", "cells.range must be a finite number"},
		{"time.duration = inf", "finite"},
		{"time.duration = 0", "above 0"},
		{"time.warmup = '-1h'", "at least 0"},
		{"time.survey = 0", `"hindsight"`},
		{"time.duration = '1,5h'", "decimal point"},
		{"seed = -1", "at least 0"},
		{"users.speed = [0, 2]", "above 0"},
		{"users.speed = [2, 1]", "lower first"},
		{"users.speed = [0,5, 1,5]", "decimals take a point"},
		{"users.count = 2.5", "whole number"},
		{"users.count = '50'", "leave out the quotes"},
		{"users.count = [10, 20]", "[sweep]"},
		{"users.count = 0", "no users"},
		{"users.model = 'random_waypoint'", `did you mean "random-waypoint"`},
		{"users.model = 'trace'", "file is missing"},
		{"users = {model = 'hotspots', hotspots = 2}", "users:", "favourites"},
		{`catalog.file = "data\new.csv"`, "single quotes"},
		{"cells.layout = 'list'", "needs positions"},
		{"cells.positions = [400, 500]", "pair [x, y]"},
		{"cells.capacity = [1, '2GB']", "both"},
		{"cells.capacity = 2.5", "whole number"},
		{"cells.capacity = '2Gb'", `"2GB"`},
		{"\ncells.capacity = '2GB'", "s.toml:2:", "catalog.mean_size"},
		{"catalog.sizes = 'file'", "catalog.file"},
		{"cells = {file = 'a', separator = 'pipes'}", "separator"},
		{"time = {survey = '2h', warmup = '1h', start = '2h'}", "time.start", "10800"},
		{"time.clock = '25:00'", "time of day"},
		{"requests.daily = [0, 0]", "requests.daily"},
		{"description = \"a\\nb\"", "one line"},
		{"relations.utility = 2", "relations.utility", `"SingleSCH"`},
		{"relations.utility = 3\nschemes = {serving = 'deliver', max_utility = 2}", "s.toml:1:", "max_utility"},
		{"schemes.soft_hours = ['18:00-18:00']", "different ends"},
		{"schemes.soft_hours = [[18, 25]]", "spans of the day"},
		{"schemes.preset = 'femto'", `did you mean "Femto"`},
		{"schemes.offers = 0", `"all"`},
		{"schemes = []", "at least 1"},
		{"[[schemes]]\n[[schemes]]\nserving = 'hard'", "s.toml:2:", `named "greedy"`},
		{"users = [{name = 'a'}, {name = 'a'}]", `named "a"`},
		// Settings without meaning.
		{"[schemes]\npolicy = 'lru'\nobjective = 'sets'", "s.toml:3:", `no meaning for policy "lru"`, `"greedy", "anneal" or "external"`},
		{"schemes = {policy = 'lru', replan = '1h'}", "replan has no meaning"},
		{"schemes = {policy = 'popular', objective = 'independent'}", "objective has no meaning"},
		{"schemes.update = 'one'", "update has no meaning", `"lru"`},
		{"schemes = {policy = 'lru', q = 0.5}", `it is for "qlru"`},
		{"schemes.steps = 5", `it is for "anneal"`},
		{"schemes = {preset = 'Femto', offers = 2}", `serving "hard"`, `"recommend"`},
		{"schemes = {serving = 'hard', soft_hours = [1, 2]}", "soft_hours has no meaning"},
		{"schemes = {plan_with_relations = false, utility_knowledge = 'mean'}", "utility_knowledge has no meaning"},
		{"users = {model = 'static', speed = [0.5, 1.5]}", `speed has no meaning for model "static"`},
		{"users = {model = 'levy', file = 'a'}", `"streets" or "trace"`},
		{"users = {file = 'a', count = 7}", "count has no meaning"},
		{"users = {positions = [[1, 1]], count = 7}", "count has no meaning"},
		{"cells = {layout = 'grid', positions = [[1, 1]]}", `it is for "list"`},
		{"cells = {file = 'a', positions = [[1, 1]]}", "positions has no meaning"},
		{"catalog = {popularity = 'uniform', exponent = 0.8}", `"zipf" or "zipf-values"`},
		{"catalog = {file = 'a', count = 7}", "catalog.limit"},
		{"catalog = {file = 'a', exponent = 1}", "also set catalog.popularity"},
		{"catalog.limit = 5", "without catalog.file"},
		{"catalog.popularity = 'file'", "without catalog.file"},
		{"catalog.size_sigma = 2", "lognormal"},
		{"catalog.peak = 0.5", "lifetime"},
		{"relations = {model = 'none', degree = 2}", "degree has no meaning"},
		{"relations.symmetric = true", `it is for "file"`},
		{"requests = {file = 'a', interval = 5}", "beside requests.file"},
		{"requests.file = 'a'\nusers.exponent = 1", "beside requests.file"},
		// Limits.
		{"users.count = 1e9", "users.count", "limit"},
		{"users = [{count = 2e7}, {count = 1}]", "users.count (group 2)", "limit"},
		{"cells.count = 2000000", "cells.count", "limit"},
		{"catalog.count = 1e8", "catalog.count", "limit"},
		{"cells = {count = 1e6, capacity = 1000}", "cells.capacity", "limit"},
		{"area.width = 1e10", "area.width", "limit"},
		{"users.speed = 1e300", "users.speed", "limit"},
		{"time.duration = '1000000d'", "time.duration", "limit"},
		{"replications = 1e7", "replications", "limit"},
		{"schemes.replan = 1", "replan", "limit"},
		{"schemes = [" + strings.Repeat("'Femto',", limit.Schemes+1) + "]", "limit"},
		{"a = " + strings.Repeat("[", 1<<20), "nest"},
		{strings.Repeat("#", limit.ScenarioBytes+1), "MiB"},
		// Sweeps.
		{"[sweep]\n'cells.cont' = [1]", "s.toml:2:", `"cells.count"`},
		{"[sweep]\n'cells.count' = [\n1,\n-2]", "s.toml:4:", "cells.count must be at least 1"},
		{"[sweep]\n'cells.count' = []", "one or more"},
		{"[sweep]\n'cells.count' = 5", "a list"},
		{"[sweep]\nreplications = [1, 2]", "cannot be swept"},
		{"[sweep]\nname = ['a']", "cannot be swept"},
		{"[sweep]\n'cells.count' = [1]\ncells.count = [2]", "swept twice"},
		{"[sweep]\n'cells.count,cells.range' = [[1, 2], [3]]", "row 2"},
		{"[sweep]\n'cells.count' = {from = 5, to = 1, step = 1}", "never gets"},
		{"[sweep]\n'cells.count' = {from = 1, to = 5, step = 0}", "never gets"},
		{"[sweep]\n'cells.count' = {from = 1, to = 5}", "from, to and step"},
		{"[sweep]\n'cells.range' = {from = '100m', to = '300m', step = '100m'}", "must be a number"},
		{"[sweep]\n'cells.range' = {from = 1, to = 1e9, step = 1e-9}", "limit"},
		{"[sweep]\nseed = {from = 1, to = 1e6, step = 1}\n'cells.count' = [1, 2]", "1000000 of seed × 2 of cells.count"},
		{"replications = 1e6\n[sweep]\nseed = [1, 2]", "1000000 replications", "limit"},
		{"[sweep]\n'schemes.q' = [0.1, 0.2]", "s.toml:2:", "schemes.q has no meaning"},
		{"[sweep]\n'users.cars.count' = [1]", `no group named "cars"`},
		{"time.start = '2h'\n[sweep]\n'time.survey' = ['1h', '3h']", "s.toml:1:", `point 1 of the sweep, where time.survey = "3h"`},
	} {
		refused(t, c[0], nil, c[1:]...)
	}
}

func TestBadFlagsAreRefused(t *testing.T) {
	for _, c := range [][]string{
		{"cells.count", "KEY=VALUE"},
		{"cells.cont=3", "--set cells.cont=3:", `did you mean "cells.count"`},
		{"capacity=3", "cells.capacity"},
		{"cells=3", "name one of its keys"},
		{"cells.range=1,5", "decimal point"},
		{"cells.range=", "must be a number"},
		{"cells.range=1\nseed=2", "must be a number"},
		{"schemes.Femto.offers=2", "schemes.Femto.offers has no meaning"},
		{"schemes.Fempto.offers=2", `did you mean "Femto"`},
		{"schemes.q=0.5", `it is for "qlru"`},
		{"schemes.name=x", `named "x"`},
		{"schemes=[Femto,Nope]", `not "Nope"`},
		{"format=2", "format 1"},
		{`catalog.file="C:\Users"`, "single quotes"},
	} {
		refused(t, "", c[:1], c[1:]...)
	}
	refused(t, "", []string{"users.model=static", "users.speed=2"}, "--set users.speed=2:", "no meaning")
	refused(t, "", []string{"users.model=static", "sweep.users.speed=[1,2]"}, "no meaning")
	refused(t, "", []string{"users.model=static", "users.file=a"}, "no meaning")
}

func TestLoadSaysWhatIsMissing(t *testing.T) {
	path := write(t, "mine.toml", "")
	for name, want := range map[string]string{
		"defualt": `did you mean the built-in "default"`, "no/such.toml": "the built-in ones are default",
		strings.TrimSuffix(path, ".toml"): "mine.toml?", t.TempDir(): "folder",
	} {
		if _, err := Load(name, nil, nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("Load(%q): %v, want %q", name, err, want)
		}
	}
}
