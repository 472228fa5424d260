// Softhit simulates mobile edge caching with soft cache hits. Run softhit --help
// for its commands.
package main

import (
	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/scenarios"
)

func main() { cmd.Main(scenarios.NewRegistry()) }
