// Package workbench is the workbench: a page, and the requests by which it has a model read, solved, explained
// and drawn. All the mathematics is done here, and the page only shows it. The server keeps nothing
// between requests and opens no files. docs/workbench.md describes the routes.
package workbench

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"net"
	"path"
	"runtime"
	"strings"
	"time"

	"github.com/simplex/simplex/internal/classroom/lesson"
	"github.com/simplex/simplex/internal/classroom/plot"
	"github.com/simplex/simplex/internal/workbench/httpd"
)

// The limits of one request.
const (
	maxModel  = 8 << 20
	timeLimit = 30 * time.Second
	tooLarge  = "The model is over the workbench's limit of 8 MiB; `simplex solve` takes larger ones."
	tooSlow   = "The workbench's limit of 30 seconds has passed; `simplex solve` has no such limit."
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

//go:embed assets examples
var files embed.FS

// Serve runs the workbench until ctx ends. It answers to localhost, to the address at which it is reached,
// and to the given host names. Faults of the program are reported to log.
func Serve(ctx context.Context, listener net.Listener, hosts []string, log io.Writer) {
	newWorkbench().server(hosts, log).Serve(ctx, listener)
}

type workbench struct {
	// working has an element for each model that is being worked on, which bounds the memory in use.
	working chan struct{}
}

func newWorkbench() *workbench {
	// With more places than cores, a few long solves do not keep someone who is typing waiting.
	return &workbench{make(chan struct{}, 4+runtime.GOMAXPROCS(0))}
}

func (w *workbench) server(hosts []string, log io.Writer) *httpd.Server {
	return &httpd.Server{
		Admit: guard(hosts).admit, Handle: w.handle, MaxBody: maxModel, TooLarge: tooLarge, Timeout: timeLimit, Log: log,
		Header: map[string]string{
			"Cache-Control":                "no-cache",
			"Content-Security-Policy":      contentPolicy,
			"Cross-Origin-Resource-Policy": "same-origin",
			"Referrer-Policy":              "same-origin",
			"X-Content-Type-Options":       "nosniff",
		},
	}
}

// A task is what a route does with a model. Its error is that of the context, or a fault in the request.
type task func(context.Context, *job) (*reply, error)

func (w *workbench) handle(ctx context.Context, r *httpd.Request) *httpd.Response {
	if t := map[string]task{"/api/solve": solve, "/api/judge": judge, "/api/text": rewrite}[r.Path]; t != nil {
		if r.Method != httpd.Post {
			return onlyAllowed(httpd.Post)
		}
		return w.work(ctx, r, t)
	}
	response := asset(r.Path)
	if response.Status == httpd.OK && r.Method != httpd.Get && r.Method != httpd.Head {
		return onlyAllowed("GET, HEAD")
	}
	return response
}

func onlyAllowed(methods string) *httpd.Response {
	response := httpd.Refusal(httpd.MethodNotAllowed, "This route takes "+methods+".")
	response.Header = map[string]string{"Allow": methods}
	return response
}

func (w *workbench) work(ctx context.Context, r *httpd.Request, t task) *httpd.Response {
	j, err := newJob(r.Query)
	if err != nil {
		return httpd.Refusal(httpd.BadRequest, err.Error())
	}
	select {
	case w.working <- struct{}{}:
		defer func() { <-w.working }()
	case <-ctx.Done():
		return httpd.Refusal(httpd.ServiceUnavailable, "The workbench is busy with other models; try again.")
	}
	// A fault in the model is an answer like any other.
	answer := &reply{Error: j.read(r.Body)}
	if answer.Error == nil {
		answer, err = t(ctx, j)
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		answer = &reply{Error: &remark{Message: tooSlow}}
	case err != nil:
		return httpd.Refusal(httpd.BadRequest, err.Error())
	}
	answer.Version, answer.Warnings = apiVersion, j.warnings
	return asJSON(answer)
}

func asJSON[T *reply | []example](v T) *httpd.Response {
	var body strings.Builder
	encoder := json.NewEncoder(&body)
	encoder.SetEscapeHTML(false) // Most of a reply is markup, which would grow by half.
	if err := encoder.Encode(v); err != nil {
		panic(err) // These types hold only strings, integers and booleans.
	}
	return &httpd.Response{Status: httpd.OK, Type: "application/json", Body: []byte(body.String())}
}

// asset returns a part of the page. Those of package plot are served as if they lay beside this one's.
func asset(route string) *httpd.Response {
	name := strings.TrimPrefix(route, "/assets/")
	switch route {
	case "/":
		name = "index.html"
	case "/api/examples":
		return asJSON(examples())
	case "/assets/index.html", "/assets/page.html", "/assets/page.js":
		name = ""
	}
	data, err := files.ReadFile("assets/" + name)
	if err != nil {
		data, err = plot.Assets.ReadFile("assets/" + name)
	}
	if name == "lesson.css" {
		data, err = []byte(lesson.CSS), nil
	}
	if err != nil {
		return httpd.Refusal(httpd.NotFound, "There is no such page; the workbench is at /.")
	}
	kind := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}[path.Ext(name)]
	return &httpd.Response{Status: httpd.OK, Type: kind + "; charset=utf-8", Body: data}
}

type example struct {
	Title string `json:"title"`
	Model string `json:"model"`
}

// examples returns the models of the page's menu. The first line of each file is its title.
func examples() (list []example) {
	names, _ := fs.Glob(files, "examples/*.txt") // The pattern is sound, and the files are part of the program.
	for _, name := range names {
		data, _ := files.ReadFile(name)
		title, model, _ := strings.Cut(string(data), "\n")
		list = append(list, example{strings.Trim(title, "# \r"), model})
	}
	return list
}
