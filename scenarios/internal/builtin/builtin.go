// Package builtin owns the scenarios that come with the program. Each TOML file
// in its folder is one, under the file's name.
package builtin

import "embed"

// Files holds NAME.toml for each built-in scenario.
//
//go:embed *.toml
var Files embed.FS
