package nl

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
)

// Result is the outcome of a solve, as the number that AMPL calls solve_result_num.
type Result int

// The results. Callers go by the hundreds.
const (
	Solved         Result = 0
	Infeasible     Result = 200
	Unbounded      Result = 300
	LimitWithPoint Result = 400
	LimitNoPoint   Result = 470
	Failure        Result = 500
)

// Answer is what a .sol file holds. Duals and Values are each complete or empty.
type Answer struct {
	Message       string // one line
	Result        Result
	Duals, Values []float64
}

// WriteSol writes the answer to the model with the given header. It writes text, which callers also take in
// reply to a binary model.
func WriteSol(to io.Writer, h *Header, a Answer) error {
	const leastOptions = 3 // that readers accept
	options, count := h.options, len(h.options)
	if count < leastOptions {
		options, count = []int{1, 1, 0}, leastOptions
	}
	echoesTolerance := options[1] == hasTolerance
	if echoesTolerance {
		count += 2 // which tells the reader so
	}
	w := bufio.NewWriter(to)
	fmt.Fprintf(w, "%s\n\nOptions\n%d\n", a.Message, count)
	for _, option := range options {
		fmt.Fprintln(w, option)
	}
	fmt.Fprintf(w, "%d\n%d\n%d\n%d\n", h.constraints, len(a.Duals), h.variables, len(a.Values))
	if echoesTolerance {
		fmt.Fprintln(w, h.tolerance)
	}
	for _, numbers := range [][]float64{a.Duals, a.Values} {
		for _, v := range numbers {
			_, _ = w.Write(append(strconv.AppendFloat(w.AvailableBuffer(), v+0, 'g', -1, 64), '\n')) // Flush returns the error.
		}
	}
	fmt.Fprintf(w, "objno 0 %d\n", a.Result)
	return w.Flush()
}
