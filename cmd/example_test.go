package cmd_test

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/scenarios"
)

func ExampleRun() {
	registry := scenarios.NewRegistry() // add models and policies of your own here
	fmt.Println(cmd.Run(context.Background(), registry, []string{"check", "default"}, io.Discard, os.Stderr))
	fmt.Println(cmd.Run(context.Background(), registry, []string{"check", "--set", "cells.range=-1"}, io.Discard, io.Discard))
	// Output:
	// 0
	// 2
}
