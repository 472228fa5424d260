package sim

import (
	"io"

	"github.com/softhit-sim/softhit/internal/text"
)

// An EventLog is the collector that writes the events of the measured window as CSV,
// in order of time. Contacts that are under way at an end of the window open or close
// there. Only the outcome of a waiting request, and downloads, may come later.
type EventLog struct {
	W      io.Writer
	UserID func(user int) string
}

// Collect writes the header.
func (l EventLog) Collect(run *Run) (func() Output, error) {
	w := &logWriter{EventLog: l, run: run, csv: text.NewCSVWriter(l.W)}
	w.csv.Header("time", "event", "user", "cell", "scheme", "content")
	run.Listen(w.hearMovement, Appear, Vanish, Enter, Leave, Handover)
	run.Listen(w.hearRequest, Requested, HardHit, SoftHit, Miss, DownloadStart, DownloadSwitch, DownloadEnd)
	run.schedule(run.plan.From, phaseMovement+afterAllUsers, run.addHandler(w.begin), 0)
	run.schedule(run.plan.To, phaseClosing, run.addHandler(w.end), 0)
	return func() Output {
		run.Fail(w.csv.Flush())
		return Output{}
	}, nil
}

// afterAllUsers is above the number of any user.
const afterAllUsers = 1 << 32

type logWriter struct {
	EventLog
	run  *Run
	csv  *text.CSVWriter
	open bool
}

func (w *logWriter) begin(int32) {
	w.open = true
	for i := range w.run.users {
		if u := &w.run.users[i]; u.present {
			w.writeMovement(Appear, i, None)
			w.writeMovement(Enter, i, u.inRange...)
		}
	}
}

func (w *logWriter) end(int32) {
	w.open = false
	for i := range w.run.users {
		if u := &w.run.users[i]; u.present {
			w.writeMovement(Leave, i, u.inRange...)
			w.writeMovement(Vanish, i, None)
		}
	}
}

func (w *logWriter) writeMovement(kind Kind, user int, cells ...int32) {
	e := w.run.newEvent(kind)
	e.User = int32(user)
	for _, e.Cell = range cells {
		w.write(&e)
	}
}

func (w *logWriter) hearMovement(e Event) {
	if w.open {
		w.write(&e)
	}
}

func (w *logWriter) hearRequest(e Event) {
	if e.Counted {
		w.write(&e)
	}
}

func (w *logWriter) write(e *Event) {
	var scheme, content string
	if e.Scheme != None {
		scheme = w.run.plan.Strategies[e.Scheme].Name
	}
	if e.Content != None {
		content = w.run.plan.Catalog.ID(e.Content)
	}
	w.csv.Float(e.Time)
	w.csv.Text(e.Kind.String())
	w.csv.Text(w.UserID(int(e.User)))
	if e.Cell == None {
		w.csv.Text("")
	} else {
		w.csv.Int(int(e.Cell))
	}
	w.csv.Text(scheme)
	w.csv.Text(content)
	w.csv.EndRow()
}
