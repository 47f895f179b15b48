package cli

import (
	"os"
	"testing"

	"golang.org/x/sys/windows"
)

func TestEscapesAreEnabledBeforeUse(t *testing.T) {
	t.Setenv("TERM", "")
	_, _, _ = windows.NewLazySystemDLL("kernel32.dll").NewProc("AllocConsole").Call() // This fails if there is one.
	console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0)
	if err != nil {
		t.Skip("there is no console: ", err)
	}
	defer console.Close()
	handle := windows.Handle(console.Fd())
	var mode uint32
	if err := windows.GetConsoleMode(handle, &mode); err != nil {
		t.Fatal(err)
	}
	defer windows.SetConsoleMode(handle, mode) //nolint:errcheck // The test is over.
	if err := windows.SetConsoleMode(handle, mode&^windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING); err != nil {
		t.Fatal(err)
	}
	takes := takesEscapes(console)
	if err := windows.GetConsoleMode(handle, &mode); err != nil {
		t.Fatal(err)
	}
	if enabled := mode&windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING != 0; !takes || !enabled {
		t.Errorf("takesEscapes is %t and the console's mode is %#x, want escapes enabled", takes, mode)
	}
}
