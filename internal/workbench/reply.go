package workbench

import "github.com/simplex/simplex/internal/report"

// apiVersion rises when a field of a reply changes its meaning or goes. assets/api.js has the same types.
const apiVersion = 1

// A Reply is the answer to a request with a model. Pictures, pages and judgements are markup in which
// the user's names are escaped; every other string is plain text.
type Reply struct {
	Version int `json:"format_version"`
	// Error is why the model was refused or given up.
	Error    *remark  `json:"error,omitempty"`
	Warnings []remark `json:"warnings,omitempty"`

	// From the task solve.
	Format  string        `json:"format,omitempty"`
	Integer bool          `json:"integer,omitempty"`
	Answer  *report.Sheet `json:"answer,omitempty"`
	Picture string        `json:"picture,omitempty"`
	Pages   []page        `json:"pages,omitempty"`
	// Note tells why there are no pages, or why they are not the ones asked for.
	Note string `json:"note,omitempty"`

	// From the task judge.
	Judgement *judgement `json:"judgement,omitempty"`
	// From the task text.
	Text string `json:"text,omitempty"`
}

// A remark is about a place in the model, counted from 1, or else about all of it.
type remark struct {
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`
}

// A page is one stop of the explanation: its start, a tableau, or its conclusion.
type page struct {
	Label string `json:"label"`
	HTML  string `json:"html"`
	// Question is a tableau without its pivot, for practice.
	Question string `json:"question,omitempty"`
	// Step is the step of the picture that goes with it, and Final tells that the verdict is known.
	Step  int  `json:"step"`
	Final bool `json:"final"`
}

type judgement struct {
	Right bool   `json:"right"`
	HTML  string `json:"html"`
	// Enter and Leave are the parameters that follow a sound pivot, if the rule takes another.
	Enter []string `json:"enter,omitempty"`
	Leave []string `json:"leave,omitempty"`
}
