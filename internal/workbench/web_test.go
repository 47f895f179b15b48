package workbench

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/textproto"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/testkit/testenv"
	"github.com/simplex/simplex/internal/workbench/httpd"
)

// A site is a workbench on loopback that runs until its test ends.
type site struct {
	*workbench
	t   *testing.T
	url string
}

func newSite(t *testing.T) *site {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s, done := &site{newWorkbench(), t, "http://" + listener.Addr().String()}, make(chan struct{})
	go func() {
		defer close(done)
		s.server(nil, t.Output()).Serve(t.Context(), listener)
	}()
	t.Cleanup(func() { <-done })
	return s
}

type response struct {
	status int
	header http.Header
	body   string
}

// send takes headers as names and values in turn.
func (s *site) send(ctx context.Context, method, route, body string, headers ...string) (response, error) {
	request, err := http.NewRequestWithContext(ctx, method, s.url+route, strings.NewReader(body))
	if err != nil {
		return response{}, err
	}
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	request.Host = request.Header.Get("Host")
	r, err := http.DefaultClient.Do(request)
	if err != nil {
		return response{}, err
	}
	defer r.Body.Close()
	data, err := io.ReadAll(r.Body)
	return response{r.StatusCode, r.Header, string(data)}, err
}

func (s *site) ask(route, model string) (r reply) {
	s.t.Helper()
	got, err := s.send(s.t.Context(), http.MethodPost, route, model)
	if err == nil {
		err = json.Unmarshal([]byte(got.body), &r)
	}
	if err != nil {
		s.t.Fatalf("%s: %v: %s", route, err, got.body)
	}
	return r
}

func sample(t *testing.T, folder, name string) string {
	t.Helper()
	data, err := os.ReadFile(testenv.Testdata(t, folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func textbook(t *testing.T, name string) string { return sample(t, "textbook", name+".txt") }

func compressed(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	w.Close()
	return b.String()
}

// covering returns a random model of n rows and n variables, each row with some of them.
func covering(n, perRow int) string {
	r := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	b.WriteString("Minimize\n")
	for j := range n {
		fmt.Fprintf(&b, " + %d x%d\n", 50+r.IntN(50), j)
	}
	b.WriteString("Subject To\n")
	for i := range n {
		for k := range perRow {
			fmt.Fprintf(&b, " + %d x%d", 1+r.IntN(99), k*(n/perRow)+r.IntN(n/perRow))
		}
		fmt.Fprintf(&b, " >= %d\n", 100+i%7)
	}
	return b.String() + "End\n"
}

func TestRoutes(t *testing.T) {
	s, model := newSite(t), textbook(t, "two-products")
	for _, c := range []struct {
		method, route string
		headers       []string
		status        int
	}{
		{"GET", "/", nil, 200},
		{"HEAD", "/assets/figure.js", nil, 200},
		{"GET", "/", []string{"Host", "LOCALHOST:1"}, 200},
		{"GET", "/", []string{"Host", "other.example"}, 403},
		{"POST", "/api/solve", []string{"Origin", s.url}, 200},
		{"POST", "/api/solve", []string{"Origin", "http://other.example"}, 403},
		{"POST", "/api/solve", []string{"Origin", "http://127.0.0.1:1"}, 403},
		{"POST", "/api/solve", []string{"Origin", "null"}, 403},
		{"POST", "/api/solve", []string{"Host", "other.example", "Origin", "http://other.example"}, 403},
		{"GET", "/api/solve", nil, 405},
		{"POST", "/", nil, 405},
		{"POST", "/api/solve?method=guess", nil, 400},
		{"POST", "/api/solve?width=wide", nil, 400},
		{"POST", "/api/judge?page=4", nil, 400},
		{"POST", "/api/judge?page=1&row=99&column=-5", nil, 200},
		{"GET", "/web.go", nil, 404},
		{"GET", "/assets/", nil, 404},
		{"GET", "/assets/../web.go", nil, 404},
		{"GET", "/assets/%2e%2e/examples/01-bakery.txt", nil, 404},
	} {
		got, err := s.send(t.Context(), c.method, c.route, model, c.headers...)
		if err != nil || got.status != c.status || !strings.HasPrefix(got.header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s %s %q: %d %v %v, want %d", c.method, c.route, c.headers, got.status, got.header, err, c.status)
		}
	}
	if r := s.ask("/api/solve?name="+testenv.Testdata(t, "textbook", "diamond.txt"), ""); r.Error == nil {
		t.Error("the name of a file is enough to have it solved")
	}
}

func TestGuardKnowsItsNames(t *testing.T) {
	local := &net.TCPAddr{IP: net.ParseIP("192.0.2.1"), Port: 80}
	for host, known := range map[string]bool{
		"192.0.2.1:80": true, "[::1]:80": true, "127.0.0.1": true, "Class.example:8947": true,
		"192.0.2.2:80": false, "localhost.example": false, "class.example.example": false, "": false,
	} {
		r := &httpd.Request{Header: textproto.MIMEHeader{"Host": {host}}, Local: local}
		if got := (guard{"class.example", ""}).admit(r) == nil; got != known {
			t.Errorf("%q is admitted: %v", host, got)
		}
	}
}

func TestPageOffersEveryChoice(t *testing.T) {
	page := string(asset("/").Body)
	for word := range strings.FieldsSeq(strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprintln(tableau.Methods(), tableau.Rules(), tableau.Ties()))) {
		if !strings.Contains(page, `<option value="`+word+`">`) {
			t.Errorf("the page lacks %s", word)
		}
	}
}

func TestSizeLimit(t *testing.T) {
	s, model := newSite(t), "max x\nx <= 1\n"
	full := model + strings.Repeat("#"+strings.Repeat(" ", 62)+"\n", maxModel/64)[:maxModel-len(model)]
	if r := s.ask("/api/solve", full); r.Answer == nil {
		t.Errorf("a model at the limit is refused: %+v", r.Error)
	}
	if got, err := s.send(t.Context(), http.MethodPost, "/api/solve", full+" "); got.status != http.StatusRequestEntityTooLarge {
		t.Error(got, err)
	}
	if r := s.ask("/api/solve", compressed(full+" ")); r.Error == nil || r.Error.Message != tooLarge {
		t.Errorf("the limit does not hold after decompression: %+v", r.Error)
	}
}

// slowModel takes the solver far longer than a request may last.
var slowModel = sync.OnceValue(func() string { return covering(20000, 10) })

// await waits until so many models are being worked on, for less time than a request may take.
func (s *site) await(working int) {
	s.t.Helper()
	for deadline := time.Now().Add(timeLimit * 2 / 3); len(s.working) != working; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("%d models are being worked on, want %d", len(s.working), working)
		}
	}
}

func TestSolveStopsWhenItsClientLeaves(t *testing.T) {
	s := newSite(t)
	ctx, leave := context.WithCancel(t.Context())
	answered := make(chan error)
	go func() {
		_, err := s.send(ctx, http.MethodPost, "/api/solve", slowModel())
		answered <- err
	}()
	s.await(1)
	if r := s.ask("/api/solve", textbook(t, "diamond")); r.Answer == nil {
		t.Error("a small model is not answered meanwhile")
	}
	if leave(); <-answered == nil {
		t.Error("the slow model was solved, so this test shows nothing")
	}
	s.await(0)
}

func TestTimeLimit(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	got := newWorkbench().handle(ctx, &httpd.Request{Method: "POST", Path: "/api/solve", Body: []byte(slowModel())})
	if body := string(got.Body); !strings.Contains(body, "limit of 30 seconds") || strings.Contains(body, "answer") {
		t.Error(body)
	}
}

func TestFiftyAtOnce(t *testing.T) {
	s, small, oversized := newSite(t), textbook(t, "two-products"), strings.Repeat("x", maxModel+1)
	var clients sync.WaitGroup
	for k := range 50 {
		clients.Go(func() {
			switch k % 5 {
			case 0:
				if got, err := s.send(t.Context(), http.MethodPost, "/api/solve", oversized); got.status != http.StatusRequestEntityTooLarge {
					t.Error("oversized:", got, err)
				}
			case 1: // leaves during the solve
				model := slowModel()
				ctx, cancel := context.WithTimeout(t.Context(), time.Duration(k)*20*time.Millisecond)
				defer cancel()
				_, _ = s.send(ctx, http.MethodPost, "/api/solve", model)
			case 2: // leaves during the upload
				if conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://")); err == nil {
					fmt.Fprint(conn, "POST /api/solve HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1000\r\n\r\nmax x")
					conn.Close()
				}
			default:
				if got, err := s.send(t.Context(), http.MethodPost, "/api/solve", small); !strings.Contains(got.body, "the maximum is 140") {
					t.Error("small:", got, err)
				}
			}
		})
	}
	clients.Wait()
	s.await(0)
	if r := s.ask("/api/solve", small); r.Answer == nil {
		t.Error("the server no longer answers")
	}
}
