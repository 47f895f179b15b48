package workbench_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/simplex/simplex/internal/testkit/testenv"
)

// patience is how long a page may take to do what a test waits for, on a machine that is busy.
const patience = 90 * time.Second

// newBrowser starts Chromium, with nothing of its own on the network.
func newBrowser(t *testing.T) context.Context {
	t.Helper()
	program := "chromium"
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if _, err := exec.LookPath(name); err == nil {
			program = name
		}
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Peer(t, program)), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // As root it does not start otherwise.
		chromedp.WindowSize(1400, 900))
	allocator, release := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(release)
	browser, stop := chromedp.NewContext(allocator)
	t.Cleanup(stop)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// A tab is a page under test. Any message on its console fails the test.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func newTab(browser context.Context, t *testing.T, url string) tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(browser)
	messages, done := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(done)
		for message, err := range messages {
			if err != nil {
				return
			}
			t.Errorf("console: %v", message)
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-done
	})
	p := tab{t, ctx}
	p.do(chromedp.Navigate(url))
	return p
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		p.t.Fatal(err)
	}
}

func (p tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

func (p tab) press(keys string, options ...chromedp.KeyOption) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys, options...))
}

// prelude gives expressions two functions: for the elements that match and can be seen, and for their text.
const prelude = `const seen = (s) => [...document.querySelectorAll(s)].filter((e) => e.getClientRects().length > 0);
const text = (s) => seen(s).map((e) => e.matches("textarea") ? e.value : e.textContent).join(" | ");`

func evaluate[T string | bool | []float64](p tab, expression string) T {
	p.t.Helper()
	v, err := chromedp.Run(p.ctx, chromedp.Evaluate[T]("(() => {"+prelude+"return "+expression+"})()"))
	if err != nil {
		p.t.Fatal(expression, err)
	}
	return v
}

// expect waits until the page is not busy and the expression holds.
func (p tab) expect(expression string) {
	p.t.Helper()
	for deadline := time.Now().Add(patience); !evaluate[bool](p, `!seen("[aria-busy=true]").length && Boolean(`+expression+")"); {
		if time.Now().After(deadline) {
			p.t.Fatalf("want %s, but the page says\n%s", expression, evaluate[string](p, "document.body.innerText"))
		}
		time.Sleep(20 * time.Millisecond)
	}
}

func (p tab) expectText(selector, part string) {
	p.t.Helper()
	quoted, _ := json.Marshal([]string{selector, part})
	p.expect(fmt.Sprintf("text(%[1]s[0]).includes(%[1]s[1])", quoted))
}

func (p tab) expectNone(selector string) {
	p.t.Helper()
	p.expect(fmt.Sprintf("seen(%q).length === 0", selector))
}

func (p tab) centre(selector string) (x, y float64) {
	p.t.Helper()
	at := evaluate[[]float64](p, fmt.Sprintf("seen(%q).map((e) => e.getBoundingClientRect()).map((r) => [r.x + r.width/2, r.y + r.height/2])[0]", selector))
	return at[0], at[1]
}

// drop drags a file onto the page, as from the desktop.
func (p tab) drop(path string) {
	p.t.Helper()
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1}
	for _, kind := range []input.DispatchDragEventType{
		input.DispatchDragEventTypeDragEnter, input.DispatchDragEventTypeDragOver, input.DispatchDragEventTypeDrop,
	} {
		if _, err := chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{Type: kind, X: 150, Y: 200, Data: data}); err != nil {
			p.t.Fatal(err)
		}
	}
}

// expectLabelsApart looks at the upright labels of the picture as the browser has drawn them.
func (p tab) expectLabelsApart() {
	p.t.Helper()
	overlaps := evaluate[string](p, `seen("[data-radius] text").flatMap((a, k, all) => all.slice(0, k).flatMap((b) => {
		const [r, s] = [a, b].map((e) => e.getBoundingClientRect());
		return Math.min(r.right - s.left, s.right - r.left, r.bottom - s.top, s.bottom - r.top) > 4 ? [a.textContent, b.textContent] : [];
	})).join(" ")`)
	if strings.TrimSpace(overlaps) != "" {
		p.t.Error("these overlap:", overlaps)
	}
}
