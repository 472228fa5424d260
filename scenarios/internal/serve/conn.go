package serve

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/softhit-sim/softhit/internal/input"
)

// maxLine is the most bytes of a line, in either direction.
const maxLine = 64 << 20

var errClosed = errors.New("the caller has closed its end")

// A message is any line from the caller. Type says which of the fields count.
type message struct {
	Type     string `json:"type"`
	Protocol int    `json:"protocol"`

	Scenario string   `json:"scenario"`
	Set      []string `json:"set"`
	Out      *string  `json:"out"`
	Workers  int      `json:"workers"`
	Detail   string   `json:"detail"`
	NoReport bool     `json:"no_report"`
	Events   bool     `json:"events"`
	Policies []string `json:"policies"`

	Period      string `json:"period"`
	Replication int    `json:"replication"`

	Placement json.RawMessage `json:"placement"`
	Trim      bool            `json:"trim"`
	Slot      *int            `json:"slot"`
	Table     string          `json:"table"`
	Pool      *int            `json:"pool"`
}

// A notice is a line that has only text for people: a warning or an error.
type notice struct {
	Type    string `json:"type"`
	Message string `json:"message"`
	Refused bool   `json:"refused,omitempty"` // the last line changed nothing, and another may take its place
}

type received struct {
	message
	err error
}

// A conn is the two streams of lines.
type conn struct {
	lines   chan received
	stop    context.CancelCauseFunc
	refusal error // of the last line, or nil

	mu      sync.Mutex
	encoder *json.Encoder
}

// newConn reads all the time, so that stop is called as soon as the caller is gone.
func newConn(ctx context.Context, stop context.CancelCauseFunc, in io.Reader, out io.Writer) *conn {
	c := &conn{lines: make(chan received), stop: stop, encoder: json.NewEncoder(out)}
	go func() {
		defer stop(errClosed)
		for line, err := range readLines(bufio.NewReaderSize(in, 1<<16)) {
			r := received{err: err}
			if err == nil {
				r.message, r.err = parse(line)
			}
			select {
			case c.lines <- r:
			case <-ctx.Done():
				return
			}
		}
	}()
	return c
}

// readLines yields an error for a line as soon as it is too long, and skips the rest of it.
func readLines(r *bufio.Reader) func(yield func([]byte, error) bool) {
	return func(yield func([]byte, error) bool) {
		var line []byte
		for skipping := false; ; {
			part, err := r.ReadSlice('\n')
			if !skipping {
				line = append(line, part...)
			}
			if len(line) > maxLine {
				if line, skipping = nil, true; !yield(nil, fmt.Errorf("the line is longer than the limit of %d bytes", maxLine)) {
					return
				}
			}
			if err == bufio.ErrBufferFull {
				continue
			}
			if len(bytes.TrimSpace(line)) > 0 && !yield(line, nil) || err != nil {
				return
			}
			line, skipping = line[:0], false
		}
	}
}

func parse(line []byte) (m message, err error) {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&m); err == nil && len(bytes.TrimSpace(line[decoder.InputOffset():])) > 0 {
		err = errors.New("there is more after the object")
	}
	if err != nil {
		return m, fmt.Errorf("the line is not one JSON object of protocol %d: %w", protocol, err)
	}
	return m, nil
}

// send ends the session if the line cannot be written.
func send[T any](c *conn, line T) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.encoder.Encode(line); err != nil {
		c.stop(fmt.Errorf("cannot write to the caller: %w", err))
	}
}

// await hands lines to take until it is done. If take returns an error, the line is
// refused, and take must have changed nothing.
func (c *conn) await(ctx context.Context, take func(m *message) (done bool, err error)) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case r := <-c.lines:
			done := false
			if c.refusal = nil; r.err == nil {
				done, r.err = take(&r.message)
			}
			if r.err != nil {
				c.refusal = input.Errorf("%w", r.err)
				send(c, notice{"error", r.err.Error(), true})
			} else if done {
				return nil
			}
		}
	}
}

func unexpected(m *message, wanted string) error {
	return fmt.Errorf("a line of type %.40q cannot come now; send %s", m.Type, wanted)
}
