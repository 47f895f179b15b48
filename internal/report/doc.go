// Package report writes what the solver found, as text for people and as JSON for programs.
package report
