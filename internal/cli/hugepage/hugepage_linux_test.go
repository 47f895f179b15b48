package hugepage

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestWelcome(t *testing.T) {
	for _, c := range []struct {
		setting, godebug string
		want             bool
	}{
		{"always [madvise] never", "", true},
		{"[always] madvise never", "gctrace=1", true},
		{"always madvise [never]", "", false},
		{"", "", false},
		{"always [madvise] never", "gctrace=1,disablethp=1", false},
		{"always [madvise] never", "disablethp=1,disablethp=0", true},
	} {
		if got := welcome(c.setting, c.godebug); got != c.want {
			t.Errorf("welcome(%q, %q) = %t", c.setting, c.godebug, got)
		}
	}
}

// advised reports whether any memory of this process is marked for huge pages.
func advised(t *testing.T) bool {
	t.Helper()
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	return strings.Contains(string(maps), " hg ")
}

// Advice lasts as long as its process, so the test runs itself in a new one.
func TestAdviceOnlyWhenAskedAndWelcome(t *testing.T) {
	if os.Getenv("HUGEPAGE_TEST_CHILD") == "" {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "HUGEPAGE_TEST_CHILD=1", "GODEBUG=")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	if advised(t) {
		t.Fatal("importing the package gave advice")
	}
	t.Setenv("GODEBUG", "disablethp=1")
	if Expect(20 << 20); advised(t) {
		t.Fatal("advice was given under disablethp=1")
	}
	t.Setenv("GODEBUG", "")
	Expect(20 << 20)
	setting, _ := os.ReadFile(systemSetting)
	if got := advised(t); got != welcome(string(setting), "") {
		t.Errorf("advised is %t where the system's setting is %q", got, setting)
	}
}
