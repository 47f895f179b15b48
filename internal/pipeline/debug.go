package pipeline

import (
	"fmt"
	"os"
	"time"
)

var debugOn = os.Getenv("T_debug") != ""
var t0 = time.Now()

func debugf(f string, a ...any) {
	if debugOn {
		fmt.Printf("   [%7.1f] "+f+"\n", append([]any{time.Since(t0).Seconds() * 1e3}, a...)...)
	}
}

var Work int
