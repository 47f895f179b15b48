package cli

import (
	"fmt"
	"io"
	"log/slog"
	"sync"
)

// The escape sequences of the progress line. Wrapping is off while it is written, since only one line
// of the screen can be erased.
const (
	eraseLine = "\r\x1b[K"
	wrapOff   = "\x1b[?7l"
	wrapOn    = "\x1b[?7h"
)

// A console is standard error as several goroutines share it: notes, and under them a progress line
// if it is a terminal.
type console struct {
	w     io.Writer
	quiet bool

	mu sync.Mutex
	// shown is the work whose progress is on the screen, or nil.
	shown fmt.Stringer
}

// note prints lines that --quiet leaves out.
func (c *console) note(lines ...string) {
	if c.quiet || len(lines) == 0 {
		return
	}
	c.interject(func() {
		for _, line := range lines {
			fmt.Fprintln(c.w, line)
		}
	})
}

// Write prints text under the rules of interject.
func (c *console) Write(text []byte) (n int, err error) {
	c.interject(func() { n, err = c.w.Write(text) })
	return n, err
}

// logger returns a logger whose lines are key=value, without the level, which is always the same.
func (c *console) logger() *slog.Logger {
	return slog.New(slog.NewTextHandler(c, &slog.HandlerOptions{ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
		if a.Key == slog.LevelKey {
			return slog.Attr{}
		}
		return a
	}}))
}

// interject takes the progress line off the screen, and calls write while no one else prints.
func (c *console) interject(write func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	write()
}

// showProgress draws the progress of some work, unless other work has the line.
func (c *console) showProgress(work fmt.Stringer) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.quiet || c.shown != nil && c.shown != work || !takesEscapes(c.w) {
		return
	}
	c.shown = work
	fmt.Fprint(c.w, eraseLine+wrapOff+work.String()+wrapOn)
}

// endProgress erases the progress line if that work has it.
func (c *console) endProgress(work fmt.Stringer) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.shown == work {
		c.erase()
	}
}

func (c *console) erase() {
	if c.shown != nil {
		fmt.Fprint(c.w, eraseLine)
		c.shown = nil
	}
}
