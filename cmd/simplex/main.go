// Simplex solves linear and integer programs. Run "simplex help" for its commands.
package main

import (
	"os"

	"github.com/simplex/simplex/internal/cli"
)

func main() { os.Exit(cli.Main()) }
