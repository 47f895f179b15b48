// Package httpd is as much of an HTTP/1.1 server as a page and its requests need.
//
// It stands in for net/http, which brings TLS and HTTP/2 with it and by merely being linked delays every
// command, solve included; docs/workbench.md has the figure. It stays small by doing little. A
// connection carries one request, so no two can be confused. A body has its length stated and is read
// whole, and a response is written whole.
package httpd

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"runtime/debug"
	"slices"
	"sync"
	"time"
)

const (
	// maxConnections leaves a class six each, as browsers open them. Others wait to be accepted.
	maxConnections = 256
	// headTime is how long a client has to send the head of its request.
	headTime = 10 * time.Second
	// lingerTime is how long a client may go on sending after the response. Closing on unread data would
	// reset the connection, and the client might never see why it was refused.
	lingerTime = 2 * time.Second
	// acceptPause is the wait after a failure to accept, such as for want of file descriptors.
	acceptPause = 100 * time.Millisecond
)

// Status is the code of a response.
type Status int

// The statuses in use.
const (
	OK                  Status = 200
	BadRequest          Status = 400
	Forbidden           Status = 403
	NotFound            Status = 404
	MethodNotAllowed    Status = 405
	LengthRequired      Status = 411
	ContentTooLarge     Status = 413
	HeadTooLarge        Status = 431
	InternalServerError Status = 500
	ServiceUnavailable  Status = 503
)

// String returns the code with its reason phrase.
func (s Status) String() string {
	return fmt.Sprint(int(s), " ", map[Status]string{
		OK: "OK", BadRequest: "Bad Request", Forbidden: "Forbidden", NotFound: "Not Found",
		MethodNotAllowed: "Method Not Allowed", LengthRequired: "Length Required", ContentTooLarge: "Content Too Large",
		HeadTooLarge: "Request Header Fields Too Large", InternalServerError: "Internal Server Error",
		ServiceUnavailable: "Service Unavailable",
	}[s])
}

// Response is the answer to a request. Nothing that the client sent may go into its header.
type Response struct {
	Status Status
	Type   string
	Header map[string]string
	Body   []byte
}

// Refusal returns a response that gives its reason as text.
func Refusal(status Status, reason string) *Response {
	return &Response{Status: status, Type: "text/plain; charset=utf-8", Body: []byte(reason + "\n")}
}

// Server answers requests.
type Server struct {
	// Admit sees a request before its body is read. It returns a refusal, or nil.
	Admit func(*Request) *Response
	// Handle answers a request. Its context ends when the client leaves or the time is up.
	Handle func(context.Context, *Request) *Response
	// Header goes on every response.
	Header map[string]string
	// MaxBody is the most bytes of a body, and TooLarge what a client is told who has more.
	MaxBody  int64
	TooLarge string
	// Timeout limits the reading and handling of a body together, and again the writing of the response.
	Timeout time.Duration
	// Log is told of panics.
	Log io.Writer
}

// Serve answers requests until ctx ends. It then closes the listener and waits for the handlers.
func (s *Server) Serve(ctx context.Context, listener net.Listener) {
	defer context.AfterFunc(ctx, func() { listener.Close() })()
	var running sync.WaitGroup
	defer running.Wait()
	for open := make(chan struct{}, maxConnections); ; {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			time.Sleep(acceptPause)
			continue
		}
		open <- struct{}{}
		running.Go(func() {
			defer func() { <-open }()
			s.converse(ctx, conn)
		})
	}
}

// converse answers the one request of a connection. Setting a deadline fails only on a connection that
// is closed, which the next read or write reports.
func (s *Server) converse(ctx context.Context, conn net.Conn) {
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	in := bufio.NewReader(conn)
	_ = conn.SetDeadline(time.Now().Add(headTime))
	if _, err := in.Peek(1); err != nil {
		return // Browsers open connections in advance, and leave some unused.
	}
	request, response := readHead(in)
	if response == nil {
		request.Local = conn.LocalAddr()
		response = s.admit(request)
	}
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	if response == nil {
		_ = conn.SetDeadline(time.Now().Add(s.Timeout))
		response = request.readBody(in, conn)
	}

	_ = conn.SetReadDeadline(time.Time{})
	left := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, in) // However this ends, the client has gone.
		cancel()
		close(left)
	}()
	if response == nil {
		response = s.handle(ctx, request)
	}
	_ = conn.SetWriteDeadline(time.Now().Add(s.Timeout))
	s.write(conn, response, request == nil || request.Method != Head)
	if tcp, ok := conn.(*net.TCPConn); ok {
		_ = tcp.CloseWrite()
	}
	_ = conn.SetReadDeadline(time.Now().Add(lingerTime))
	<-left
}

func (s *Server) admit(r *Request) *Response {
	if refusal := s.Admit(r); refusal != nil {
		return refusal
	}
	if r.length > s.MaxBody {
		return Refusal(ContentTooLarge, s.TooLarge)
	}
	return nil
}

func (s *Server) handle(ctx context.Context, r *Request) (response *Response) {
	defer func() {
		if fault := recover(); fault != nil {
			fmt.Fprintf(s.Log, "panic while answering %q: %v\n%s", r.Path, fault, debug.Stack())
			response = Refusal(InternalServerError, "The program has a fault; its terminal shows the details.")
		}
	}()
	return s.Handle(ctx, r)
}

func (s *Server) write(conn net.Conn, r *Response, withBody bool) {
	out := bufio.NewWriter(conn)
	fmt.Fprintf(out, "HTTP/1.1 %v\r\nDate: %s GMT\r\nConnection: close\r\nContent-Type: %s\r\nContent-Length: %d\r\n",
		r.Status, time.Now().UTC().Format("Mon, 02 Jan 2006 15:04:05"), r.Type, len(r.Body))
	for _, header := range []map[string]string{s.Header, r.Header} {
		for _, name := range slices.Sorted(maps.Keys(header)) {
			fmt.Fprintf(out, "%s: %s\r\n", name, header[name])
		}
	}
	fmt.Fprint(out, "\r\n")
	if withBody {
		_, _ = out.Write(r.Body)
	}
	_ = out.Flush() // There is no one to tell that the client has gone.
}
