//go:build unix

package cli_test

import (
	"bufio"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestServePrintsItsURLAndStops(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), "simplex", "serve", "--addr", "127.0.0.1:0", "--allow-host", "class.example:80")
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	line, err := bufio.NewReader(out).ReadString('\n')
	url := strings.TrimSpace(line)
	if !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Fatal(line, err)
	}
	for host, want := range map[string]int{"": http.StatusOK, "class.example": http.StatusOK, "other.example": http.StatusForbidden} {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
		if err != nil {
			t.Fatal(err)
		}
		request.Host = host
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		if response.Body.Close(); response.StatusCode != want {
			t.Errorf("host %q: %s", host, response.Status)
		}
	}
	taken := exec.CommandContext(t.Context(), "simplex", "serve", "--addr", strings.Trim(url, "htp:/"))
	if text, err := taken.CombinedOutput(); err == nil || !strings.Contains(string(text), "choose another address") {
		t.Errorf("a second server at the same address: %s", text)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); err != nil {
		t.Error(err)
	}
}
