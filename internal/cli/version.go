package cli

import (
	"runtime"
	"runtime/debug"
)

// release is the version that scripts/release gives the program, through the linker.
var release string

// version returns that of the release, or else what the go command knows of the module: a tag, or the
// time and hash of a commit.
func version() string {
	v := release
	if v == "" {
		v = "(devel)"
		if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
			v = info.Main.Version
		}
	}
	return v + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}
