package scenarios

import (
	"context"
	"io"

	"github.com/softhit-sim/softhit/scenarios/internal/serve"
)

// Serve is `softhit serve`: it reads JSON lines from in and answers on out, until in
// or ctx ends. docs/python.md has the protocol.
func (r *Registry) Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	return serve.Serve(ctx, r.names, Version(), in, out)
}
