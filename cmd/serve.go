package cmd

import (
	"context"
	"os"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"
)

func (t *tool) serve() *cobra.Command {
	return &cobra.Command{
		Use:   "serve",
		Short: "Run scenarios for another program, such as the Python package",
		Long: `Serve speaks JSON lines on standard input and output with the program that
started it. That program runs scenarios, and answers for the schemes whose policy
is "external". Serve ends when its input does. docs/python.md has the protocol.`,
		Example: `  pip install ./cmd/python
  python cmd/python/examples/greedy.py   # starts softhit serve by itself`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: t.action(func(ctx context.Context, _ []string) error {
			in := polledStdin()
			if t.stdout == os.Stdout { // what a plug-in prints must not come between the lines
				defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
				os.Stdout = os.Stderr
			}
			return t.registry.Serve(ctx, in, t.stdout)
		}),
	}
}

// polledStdin lets Go's poller wait for a pipe or a socket, so that no thread blocks in read.
// In Go 1.26, a read that begins to block just as a garbage collection starts can hold that up for a minute.
func polledStdin() *os.File {
	info, err := os.Stdin.Stat()
	output, _ := os.Stdout.Stat() // one socket for both has to block, since writes do not poll
	if err != nil || info.Mode()&(os.ModeNamedPipe|os.ModeSocket) == 0 || os.SameFile(info, output) || runtime.GOOS == "windows" || syscall.SetNonblock(syscall.Stdin, true) != nil {
		return os.Stdin
	}
	return os.NewFile(uintptr(syscall.Stdin), os.Stdin.Name())
}
