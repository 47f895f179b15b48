package workbench

import (
	"context"
	"time"
)

// withTimeout is context.WithTimeout for work that may never yield. In WebAssembly nothing preempts a
// goroutine, so a timer cannot fire while a solve runs.
func withTimeout(ctx context.Context, d time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeout(ctx, d)
	return clocked{ctx}, cancel
}

// A clocked context has a deadline, and looks at the clock whenever it is asked whether it has ended.
type clocked struct{ context.Context }

func (c clocked) Err() error {
	if deadline, _ := c.Deadline(); time.Until(deadline) <= 0 {
		<-c.Done() // Waiting lets the timer fire.
	}
	return c.Context.Err()
}
