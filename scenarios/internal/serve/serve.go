// Package serve owns the protocol of `softhit serve`, by which the program that
// started it runs scenarios and answers for their external schemes. docs/python.md
// describes the lines.
package serve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/runner"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// protocol is the version of the lines. softhit's own may gain fields without raising it.
const protocol = 1

// lingerAtMost is how long work that does not heed its context may outlast the caller.
const lingerAtMost = time.Second

type hello struct {
	Type     string `json:"type"`
	Protocol int    `json:"protocol"`
	Version  string `json:"version"`
}

// A session is one caller's time with the program.
type session struct {
	*conn
	registry *spec.Registry
	version  string
	asking   sync.Mutex   // one question is open at a time
	env      *environment // nil until one is opened
}

// Serve answers lines until in ends. It fails if that cuts a command short, or follows a refused line.
func Serve(outer context.Context, registry *spec.Registry, version string, in io.Reader, out io.Writer) error {
	ctx, stop := context.WithCancelCause(outer)
	defer stop(nil)
	s := &session{conn: newConn(ctx, stop, in, out), registry: registry, version: version}
	ended := make(chan error, 1)
	go func() { ended <- s.serve(ctx) }()
	<-ctx.Done()
	select {
	case err := <-ended:
		return cmp.Or(outer.Err(), err)
	case <-time.After(lingerAtMost):
		return context.Cause(ctx)
	}
}

func (s *session) serve(ctx context.Context) error {
	send(s.conn, hello{"hello", protocol, s.version})
	if s.await(ctx, s.greet) != nil {
		return s.refusal
	}
	for {
		var command message
		if s.await(ctx, func(m *message) (bool, error) { command = *m; return s.takeCommand(m) }) != nil {
			return s.refusal
		}
		switch err := s.do(ctx, &command); {
		case ctx.Err() != nil && err != nil:
			return context.Cause(ctx)
		case err != nil:
			send(s.conn, notice{Type: "error", Message: err.Error()})
		}
	}
}

func (s *session) greet(m *message) (bool, error) {
	switch {
	case m.Type != "hello":
		return false, unexpected(m, `"hello" with your "protocol"`)
	case m.Protocol != protocol:
		return false, fmt.Errorf("the caller speaks protocol %d, and softhit %s speaks protocol %d; install both from the same source", m.Protocol, s.version, protocol)
	}
	return true, nil
}

func (s *session) takeCommand(m *message) (bool, error) {
	switch {
	case m.Type == "run", m.Type == "coverage", m.Type == "open":
		return true, nil
	case s.env != nil && m.Type == "reset":
		return true, checkReplication(m.Replication)
	case s.env != nil && s.env.agent != nil && s.env.agent.problem != nil:
		return false, s.tell(s.env.agent.problem, m, `"reset"`)
	}
	return false, unexpected(m, `"run", "coverage" or "open", or after that "reset"`)
}

func (s *session) do(ctx context.Context, m *message) error {
	switch m.Type {
	case "open":
		return s.open(ctx, m)
	case "reset":
		return s.playEpisodes(ctx, m.Replication)
	}
	return s.run(ctx, m)
}

func (s *session) warn(warning string) { send(s.conn, notice{Type: "warning", Message: warning}) }

func (s *session) run(ctx context.Context, m *message) error {
	loaded, err := spec.Load(m.Scenario, m.Set, s.registry)
	if err != nil {
		return err
	}
	e := &runner.Experiment{Spec: loaded, File: m.Scenario}
	o := runner.Options{
		Out: runner.DefaultOut(loaded.Name), Workers: m.Workers, Detail: runner.Detail(m.Detail), NoReport: m.NoReport, Events: m.Events, Warn: s.warn,
	}
	if m.Out != nil {
		o.Out = *m.Out
	}
	command := store.Command(m.Type)
	if command == store.Run {
		external := e.ExternalSchemes()
		if err := matchPolicies(external, m.Policies); err != nil {
			return err
		}
		if external != nil {
			e.Bind = func(scheme *spec.Scheme, point, replication int) {
				scheme.Policy = &askedPolicy{s, scheme.Name, point, replication}
			}
		}
	}
	outcome, err := e.Execute(ctx, command, o)
	if err != nil {
		return err
	}
	return s.sendResults(outcome.Experiments[0], o.Out)
}

func matchPolicies(external, policies []string) (err error) {
	for _, name := range external {
		if !slices.Contains(policies, name) {
			err = errors.Join(err, input.Errorf("scheme %q is external, but no policy has that name; add it to policies", name))
		}
	}
	for _, name := range policies {
		if !slices.Contains(external, name) {
			err = errors.Join(err, input.Errorf(`policy %q has no scheme; add one to schemes, with name = %[1]q and policy = "external"`, name))
		}
	}
	return err
}
