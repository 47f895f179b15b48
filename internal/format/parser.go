package format

import (
	"bytes"
	"errors"
	"fmt"
	"sort"
)

// document is the whole text of a file in one of the algebraic formats, in UTF-8.
type document struct {
	name string
	text []byte
}

// lineAt returns the number of the line that holds an offset, and where that line starts.
func (d *document) lineAt(at int) (number, start int) {
	before := d.text[:at]
	number = 1 + bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
	return number, bytes.LastIndexAny(before, "\r\n") + 1
}

func (d *document) errorAt(at int, message string) *Error {
	number, start := d.lineAt(at)
	return errorAt(d.name, number, d.text[start:at+lineLength(d.text[at:])], at-start, message)
}

// parser is what the readers of the three algebraic formats share: a stream of tokens with any
// lookahead, and the model under construction. A fault unwinds to catch.
type parser struct {
	builder
	doc     *document
	anchors []anchor // from the lexer's text back to the document's, if they differ
	lex     lexer
	tokens  []token // those before head have been taken
	head    int
	lastEnd int // where the last token taken ends

	warn  warnings
	lists []*pendingWarning
}

// anchor says that the text from an offset on stands for the document's from another.
type anchor struct{ text, document int }

// pendingWarning is a warning that is still gathering names. Its line is an offset in the text.
type pendingWarning struct {
	nameList
	message string
}

func newParser(doc *document, dialect Format) *parser {
	return &parser{doc: doc, lex: lexer{text: doc.text, dialect: dialect}, warn: warnings{file: doc.name}}
}

// peek returns the token k places ahead, without taking it.
func (p *parser) peek(k int) *token {
	if p.head+k >= len(p.tokens) {
		p.lexAhead(k)
	}
	return &p.tokens[p.head+k]
}

// lexAhead starts a new slice whenever one is full, so that a pointer to a token stays good.
func (p *parser) lexAhead(k int) {
	batch := min(len(p.lex.text)/4+4, 512)
	if waiting := p.tokens[p.head:]; p.head+k >= cap(p.tokens) {
		p.tokens, p.head = append(make([]token, 0, 2*k+batch), waiting...), 0
	}
	for len(p.tokens) < cap(p.tokens) {
		p.tokens = append(p.tokens, p.lex.next())
	}
}

// beginStatement reuses the memory of the terms and tokens so far. It ends every pointer to a token.
func (p *parser) beginStatement() {
	p.terms = p.terms[:0]
	if p.head > cap(p.tokens)*3/4 {
		p.tokens, p.head = p.tokens[:copy(p.tokens, p.tokens[p.head:])], 0
	}
}

func (p *parser) take() *token {
	t := p.peek(0)
	p.head++
	if t.kind != tokenEnd {
		p.lastEnd = t.at + len(t.text)
	}
	return t
}

func (p *parser) skip(n int) {
	for range n {
		p.take()
	}
}

// accept takes the next token if it is of the given kind.
func (p *parser) accept(kind tokenKind) bool {
	if p.peek(0).kind != kind {
		return false
	}
	p.take()
	return true
}

// origin returns the offset in the document of an offset in the lexer's text.
func (p *parser) origin(at int) int {
	if i := sort.Search(len(p.anchors), func(i int) bool { return p.anchors[i].text > at }); i > 0 {
		at += p.anchors[i-1].document - p.anchors[i-1].text
	}
	return min(at, len(p.doc.text))
}

// fault is what fail panics with. It is turned into an Error only if it is reported.
type fault struct {
	at      int
	message string
}

// fail refuses the file because of a token.
func (p *parser) fail(t *token, format string, args ...any) {
	if t.kind == tokenEnd {
		p.failAt(p.lastEnd, format, args...)
	}
	p.failAt(t.at, format, args...)
}

func (*parser) failAt(at int, format string, args ...any) {
	panic(&fault{at, fmt.Sprintf(format, args...)})
}

// catch runs step and returns the fault that ended it, if any.
func catch(step func()) (f *fault) {
	defer func() {
		if thrown := recover(); thrown != nil {
			var ok bool
			if f, ok = thrown.(*fault); !ok {
				panic(thrown)
			}
		}
	}()
	step()
	return nil
}

// run reads the model with the given function.
func (p *parser) run(readModel func()) (*File, error) {
	if f := catch(func() { readModel(); p.finishModel() }); f != nil {
		return nil, p.doc.errorAt(p.origin(f.at), f.message)
	}
	for _, w := range p.lists {
		if w.line >= 0 {
			w.line, _ = p.doc.lineAt(p.origin(w.line))
		}
		p.warn.addList(&w.nameList, w.message)
	}
	return &File{Problem: &p.model, Format: p.lex.dialect, Warnings: p.warn.messages}, nil
}

// nowhere is the offset of a warning about the whole file.
const nowhere = -1

// note adds a name to the warning with the given message, in which %s stands for the names.
func (p *parser) note(at int, message string, name []byte) {
	i := 0
	for i < len(p.lists) && p.lists[i].message != message {
		i++
	}
	if i == len(p.lists) {
		p.lists = append(p.lists, &pendingWarning{message: message})
	}
	p.lists[i].add(string(name), at)
}

// number returns the value of text, which is the number at t. Where a bound may stand, one too large
// for float64 is infinite.
func (p *parser) number(t *token, text []byte, bound bool) number {
	n, err := parseNumber(text)
	if err != nil && (!bound || !errors.Is(err, errTooLarge)) {
		p.fail(t, "%s %v", show(text), err)
	}
	return n
}

// checked returns a computed number, if it is within the limits.
func (p *parser) checked(at int, n number) number {
	if err := n.check(); err != nil {
		p.failAt(at, "a number computed here %v", err)
	}
	return n
}

// signs takes a run of plus and minus signs and returns their product.
func (p *parser) signs() number {
	n := one
	for p.peek(0).isSign() {
		if p.take().kind == tokenMinus {
			n.value = -n.value
		}
	}
	return n
}

// sum reads the flat sum of terms that CPLEX LP and lp_solve LP share. The dialect says which names
// are variables, and whether the sum goes on at a token that follows a term.
func (p *parser) sum(isVariable func(afterNumber bool) bool, continues func() bool) expression {
	e := expression{from: len(p.terms), at: p.peek(0).at}
	for first := true; first || continues(); first = false {
		signed := p.peek(0).isSign()
		coefficient := p.signs()
		t := p.peek(0)
		switch {
		case t.kind == tokenNumber:
			p.take()
			coefficient = coefficient.mul(p.number(t, t.text, true))
			times := p.accept(tokenTimes)
			if p.peek(0).kind == tokenName && (times || isVariable(true)) {
				p.addTerm(p.take(), coefficient, t)
				break
			}
			if times {
				p.fail(p.peek(0), "expected a variable after *, but found %v", p.peek(0))
			}
			e.constant = p.checked(t.at, e.constant.add(coefficient))
		case t.kind == tokenName && isInfinity(t.text) && p.columns.find(t.text) < 0 && !p.inObjective:
			p.take()
			e.constant = coefficient.mul(plusInf)
		case t.kind == tokenName && (signed || isVariable(false)):
			p.addTerm(p.take(), coefficient, t)
		case first && !signed && t.kind != tokenOpen:
			e.to, e.empty = e.from, true
			return e
		default:
			p.failOperand(t)
		}
		if next := p.peek(0); next.kind == tokenTimes || next.kind == tokenPower {
			p.fail(next, "this makes a quadratic or other nonlinear term; a linear program can only multiply a variable by a number, written first")
		}
	}
	e.to = len(p.terms)
	return e
}

func (p *parser) addTerm(name *token, coefficient number, start *token) {
	if coefficient.isInf() {
		p.fail(start, "%s %v", show(start.text), errTooLarge)
	}
	p.terms = append(p.terms, term{p.column(name), coefficient})
}

func (p *parser) failOperand(t *token) {
	switch {
	case t.kind == tokenOpen && t.text[0] == '[':
		p.fail(t, "[ opens quadratic terms, which a linear program cannot have")
	case t.kind == tokenOpen:
		p.fail(t, "this format has no parentheses; multiply them out")
	case t.kind == tokenSlash && p.lex.byteAt(t.at+1) == '*':
		p.fail(t, "this comment is never closed; end it with */")
	}
	p.fail(t, "expected a number or a variable, but found %v", t)
}
