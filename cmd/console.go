package cmd

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/softhit-sim/softhit/internal/termsafe"
	"github.com/softhit-sim/softhit/internal/text"
)

// stepsPerRun is how finely the bar shows a run under way.
const stepsPerRun = 1000

// A console is standard error, which warnings share with the progress bar.
type console struct {
	w   io.Writer
	mu  sync.Mutex
	bar *progressbar.ProgressBar // nil until there is progress

	warned sync.Map // of strings
}

func (c *console) isTerminal() bool {
	file, ok := c.w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func (c *console) progress(done float64, total int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar == nil {
		c.bar = progressbar.NewOptions(total*stepsPerRun,
			progressbar.OptionSetWriter(c.w),
			progressbar.OptionSetDescription(text.Count(total, "run")),
			progressbar.OptionSetWidth(30),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish())
	}
	c.bar.Set(min(int(done*stepsPerRun), total*stepsPerRun))
}

// say puts a line above the bar, which draws itself again at the next step.
func (c *console) say(line string) {
	c.clear()
	fmt.Fprintln(c.w, termsafe.Text(line))
}

// warn gives each warning once, though a command may read its input in several steps.
func (c *console) warn(warning string) {
	if _, given := c.warned.LoadOrStore(warning, true); !given {
		c.say("warning: " + warning)
	}
}

func (c *console) clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		c.bar.Clear()
	}
}

// clearEcho wipes the ^C that a terminal has put after the bar.
func (c *console) clearEcho() {
	const barAndEcho = 79
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		fmt.Fprintf(c.w, "\r%*s\r", barAndEcho, "")
	}
}
