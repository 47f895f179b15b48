package server

import (
	"context"
	"io"
	"net/http"
	"time"
)

// probeInterval is the time between two probes. Most tasks end before the first.
const probeInterval = 250 * time.Millisecond

// A client is the other end of a request.
//
// The context of a request ends when its client stops sending. That client may have left, or it may have
// closed only its own side, as nc does, and be waiting. Only writing to it tells which. So the response is
// begun with blanks, which JSON allows, and the task goes on for as long as they are taken.
type client struct {
	w http.ResponseWriter
	// probed tells that a response with status 200 has begun.
	probed bool
}

// watch returns a context that ends at the deadline or when the client has left. Until stop has returned,
// nothing else may use the client.
func (c *client) watch(request context.Context, deadline time.Time) (_ context.Context, stop func()) {
	ctx, cancel := context.WithDeadline(context.WithoutCancel(request), deadline)
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer cancel()
		select {
		case <-request.Done():
			c.probe(ctx)
		case <-ctx.Done():
		}
	}()
	return ctx, func() {
		cancel()
		<-done
	}
}

// probe writes blanks until that fails or ctx ends.
func (c *client) probe(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(probeInterval):
		}
		c.probed = true
		c.w.Header().Set("Content-Type", jsonType)
		if _, err := io.WriteString(c.w, " "); err != nil || http.NewResponseController(c.w).Flush() != nil {
			return
		}
	}
}
