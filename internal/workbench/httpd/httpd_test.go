package httpd

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"
)

const testLimit = 1 << 20

// start runs a server on loopback until the test ends, and returns its address.
func start(t *testing.T, timeout time.Duration, handle func(context.Context, *Request) *Response) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{
		Admit: func(*Request) *Response { return nil }, Handle: handle, Header: map[string]string{"X-Always": "yes"},
		MaxBody: testLimit, TooLarge: "too large", Timeout: timeout, Log: t.Output(),
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		s.Serve(t.Context(), listener)
	}()
	t.Cleanup(func() { <-done })
	return listener.Addr().String()
}

func echo(_ context.Context, r *Request) *Response {
	if r.Path == "/panic" {
		panic("as the test asks")
	}
	return &Response{Status: OK, Type: "text/plain", Body: fmt.Appendf(nil, "%s %s %s %s", r.Method, r.Path, r.Query["q"], r.Body)}
}

func send(t *testing.T, address, request string) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	if _, err := io.WriteString(conn, request); err != nil {
		t.Fatal(err)
	}
	return conn
}

func TestOnTheWire(t *testing.T) {
	address := start(t, time.Minute, echo)
	const post = "POST / HTTP/1.1\r\nHost: h\r\n"
	for _, c := range []struct{ request, begins, ends string }{
		{"GET /a%20b?q=1&q=%2B HTTP/1.1\r\nHost: h\r\n\r\n", "200 OK", "GET /a b [1 +] "},
		{"GET / HTTP/1.0\nhost: h\n\n", "200", "GET / [] "},
		{"HEAD / HTTP/1.1\r\nHost: h\r\n\r\n", "200", "Content-Length: 10\r\nX-Always: yes\r\n\r\n"},
		{post + "Content-Length: 2\r\n\r\nabGET /second HTTP/1.1\r\nHost: h\r\n\r\n", "200", "POST / [] ab"},
		{post + "Content-Length: 2\r\nExpect: 100-continue\r\n\r\nab", "100 Continue\r\n\r\nHTTP/1.1 200", "ab"},
		{post + "Content-Length: 2000000\r\nExpect: 100-continue\r\n\r\n", "413", "too large\n"},
		{post + "Content-Length: 2000000\r\n\r\n" + strings.Repeat("x", 2000000), "413", "too large\n"},
		{post + "Content-Length: 3\r\n\r\nab", "400", ""},
		{post + "Content-Length: -1\r\n\r\n", "400", ""},
		{post + "Content-Length: 1\r\nContent-Length: 2\r\n\r\nab", "400", ""},
		{post + "Content-Length : 2\r\n\r\nab", "400", ""},
		{post + "Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n", "411", ""},
		{post + "Host: other\r\n\r\n", "400", ""},
		{post + "Long: " + strings.Repeat("x", maxHead) + "\r\n\r\n", "431", ""},
		{post, "400", ""},
		{"GET / HTTP/1.1\r\n\r\n", "400", ""},
		{"GET http://other/ HTTP/1.1\r\nHost: h\r\n\r\n", "400", ""},
		{"GET /?q=%zz HTTP/1.1\r\nHost: h\r\n\r\n", "400", ""},
		{"\x16\x03\x01", "400", ""},
		{"GET /panic HTTP/1.1\r\nHost: h\r\n\r\n", "500", ""},
	} {
		conn := send(t, address, c.request)
		_ = conn.(*net.TCPConn).CloseWrite()
		data, err := io.ReadAll(conn)
		got := string(data)
		if err != nil || !strings.HasPrefix(got, "HTTP/1.1 "+c.begins) || !strings.HasSuffix(got, c.ends) || strings.Count(got, "X-Always: yes") != 1 {
			t.Errorf("%.80q is answered with %q, %v", c.request, got, err)
		}
	}
}

func TestHandlerLearnsThatTheClientLeft(t *testing.T) {
	started, ended := make(chan struct{}), make(chan error)
	address := start(t, time.Minute, func(ctx context.Context, r *Request) *Response {
		close(started)
		<-ctx.Done()
		ended <- ctx.Err()
		return echo(ctx, r)
	})
	conn := send(t, address, "GET / HTTP/1.1\r\nHost: h\r\n\r\n")
	<-started
	conn.Close()
	if err := <-ended; err != context.Canceled { //nolint:errorlint // It comes straight from a context.
		t.Error(err)
	}
}

func TestTimeout(t *testing.T) {
	address := start(t, 20*time.Millisecond, func(ctx context.Context, _ *Request) *Response {
		<-ctx.Done()
		return Refusal(ServiceUnavailable, ctx.Err().Error())
	})
	for request, want := range map[string]string{
		"GET / HTTP/1.1\r\nHost: h\r\n\r\n":                       "deadline exceeded",
		"POST / HTTP/1.1\r\nHost: h\r\nContent-Length: 5\r\n\r\n": "shorter than its Content-Length",
	} {
		if got, err := io.ReadAll(send(t, address, request)); err != nil || !strings.Contains(string(got), want) {
			t.Errorf("%q is answered with %q, %v", request, got, err)
		}
	}
}

// FuzzHead requires that whatever is accepted means the same to net/http.
func FuzzHead(f *testing.F) {
	f.Add([]byte("POST /a?b=c HTTP/1.1\r\nHost: h\r\nOrigin: o\r\nContent-Length: 2\r\n\r\nab"))
	f.Add([]byte("GET //a/../b HTTP/1.0\nHost: h\n folded\n\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, refusal := readHead(bufio.NewReader(bytes.NewReader(data)))
		if refusal != nil {
			return
		}
		want, err := http.ReadRequest(bufio.NewReader(bytes.NewReader(data)))
		if err != nil {
			t.Fatal(err)
		}
		if r.Method != want.Method || r.Path != want.URL.Path || r.Header.Get("Host") != want.Host || r.length != want.ContentLength {
			t.Errorf("got %+v, want %+v", r, want)
		}
	})
}
