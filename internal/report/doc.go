// Package report writes what the solver found, as text and as a sheet for people, and as JSON for programs.
package report
