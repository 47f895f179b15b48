//go:build !unix

package main

import "os/exec"

// killWithChildren has nothing to do where there is no GNU time to stand between us and a solver.
func killWithChildren(*exec.Cmd) {}
