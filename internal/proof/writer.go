package proof

import (
	"bufio"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"sync"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Writer streams a proof. It is safe for concurrent use. After an error it drops
// what it is given, and [Writer.Close] tells.
type Writer struct {
	mutex    sync.Mutex
	out      *bufio.Writer
	err      error
	isClosed bool
	checksum uint32
	lines    ID
	scratch  text

	variables model.Var
	// defined has the definitions by their text, so that all kernels share their variables.
	defined  map[string]Definition
	solution model.Assignment
}

// A Definition is a step that makes variables, and the first of those.
type Definition struct {
	Line ID
	Var  model.Var
}

// NewWriter returns one that has written nothing yet.
func NewWriter(out io.Writer) *Writer {
	return &Writer{out: bufio.NewWriterSize(out, 1<<18), defined: map[string]Definition{}}
}

// Begin starts the proof for m, whose expansion has so many variables.
func (w *Writer) Begin(m *model.Model, variables int) error {
	fingerprint := Fingerprint(m)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.lines > 0 {
		return errors.New("a proof is for one query")
	}
	w.variables, w.solution = model.Var(variables), make(model.Assignment, len(m.Domains))
	w.emit(text(Header).number(Version).word(fingerprint))
	return nil
}

// Close ends the proof, which then shows what has been derived so far. Later steps are dropped.
func (w *Writer) Close() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.lines == 0 && w.err == nil {
		w.err = errors.New("the run ended before the proof began")
	}
	if !w.isClosed {
		w.emit(fmt.Appendf(nil, "end %08x", w.checksum))
	}
	if w.isClosed = true; w.err == nil {
		w.err = w.out.Flush()
	}
	return w.err
}

// step writes a line that starts with a keyword.
func (w *Writer) step(keyword string, rest func(text) text) ID {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.scratch = rest(append(w.scratch[:0], keyword...))
	return w.emit(w.scratch)
}

func (w *Writer) emit(line text) ID {
	if w.lines < math.MaxInt32 {
		w.lines++
	} else if w.err == nil {
		w.err = errors.New("a proof has at most 2^31 lines")
	}
	if w.err == nil && !w.isClosed {
		w.checksum = crc32.Update(w.checksum, crc32.IEEETable, line)
		_, w.err = w.out.Write(append(line, '\n'))
	}
	return w.lines
}

// Solution writes one of the model, which is better than the last.
func (w *Writer) Solution(values model.Assignment) {
	w.step("solution", func(t text) text {
		for x, v := range values {
			if v != w.solution[x] {
				w.solution[x], t = v, t.fact(Equals(model.Var(x), v))
			}
		}
		return t
	})
}

// Nogood writes that the facts cannot all hold. One of a single fact narrows a domain, and leaves nothing to cite.
func (w *Writer) Nogood(facts []Fact, hints ...Hint) ID {
	if line := w.step("no", func(t text) text { return t.facts(facts).hints(hints) }); len(facts) > 1 {
		return line
	}
	return None
}

// Unit writes that a fact holds.
func (w *Writer) Unit(f Fact, hints ...Hint) { w.Nogood([]Fact{f.Not()}, hints...) }

// Restrict writes that a variable lacks the values of its domain that are not among those kept.
func (w *Writer) Restrict(x model.Var, domain, kept model.Domain, by ID) {
	for _, gap := range kept.Complement() {
		if v, ok := domain.Ceil(gap.Lo); ok && v <= gap.Hi {
			if gap.Lo == -model.MaxValue {
				gap.Lo = -Infinity
			} else if gap.Hi == model.MaxValue {
				gap.Hi = Infinity
			}
			w.Nogood([]Fact{{Var: x, Lo: gap.Lo, Hi: gap.Hi}}, Apply(by))
		}
	}
}

// Row writes that a row holds.
func (w *Writer) Row(r Row, hints ...Hint) ID {
	relation := "<="
	if r.IsEquation {
		relation = "="
	}
	return w.step("row", func(t text) text { return t.terms(r.Terms).word(relation).number(r.Bound).hints(hints) })
}

// Sum writes the row that is a sum of others.
func (w *Writer) Sum(multiples ...Multiple) ID {
	return w.step("sum", func(t text) text { return t.multiples(multiples) })
}

// Round writes the mixed-integer rounding of a sum of rows. Each origin is a term of the
// coefficient 1 or -1 plus an offset, which is never negative.
func (w *Writer) Round(divisor int64, multiples []Multiple, origins []View) ID {
	return w.step("round", func(t text) text {
		t = t.number(divisor).multiples(multiples).word("|")
		for _, x := range origins {
			t = t.view(x)
		}
		return t
	})
}

// Equal writes that a variable equals a view, which stands for it from then on.
func (w *Writer) Equal(x model.Var, to View, hints ...Hint) {
	w.step("equal", func(t text) text { return append(t, ' ').name(x).view(to).hints(hints) })
}

// Delete writes that no later step cites some lines.
func (w *Writer) Delete(lines ...ID) {
	if len(lines) > 0 {
		w.step("delete", func(t text) text {
			for _, id := range lines {
				t = t.line(id)
			}
			return t
		})
	}
}

// define writes a step that makes so many variables, unless it has been written.
func (w *Writer) define(keyword string, variables int, rest text) Definition {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	key := keyword + string(rest)
	d, known := w.defined[key]
	if !known {
		line := text(keyword)
		if variables > 0 {
			line = append(line, ' ').name(w.variables)
		}
		d = Definition{w.emit(append(line, rest...)), w.variables}
		w.defined[key], w.variables = d, w.variables+model.Var(variables)
	}
	return d
}

// Total defines an integer as a sum of views. Its line is the row that the sum less the integer is 0.
func (w *Writer) Total(views ...View) Definition {
	var t text
	for _, x := range views {
		t = t.view(x)
	}
	return w.define("total", 1, t)
}

// Both defines a Boolean as a conjunction.
func (w *Writer) Both(a, b Fact) Definition { return w.define("both", 1, text{}.fact(a).fact(b)) }

// Sides defines two Booleans for a disequality: that it applies and its sum is less than
// its bound, and that it applies and the sum is greater.
func (w *Writer) Sides(of ID) Definition { return w.define("sides", 2, text{}.line(of)) }

// Apart defines two Booleans for each axis of two boxes that must not overlap: that the constraint
// applies and the first box ends before the second, and that it applies and the second does.
func (w *Writer) Apart(by ID, a, b Box) Definition {
	return w.define("apart", 2*len(a.Origin), text{}.line(by).boxes([]Box{a, b}))
}

// Machine writes that some tasks of a cumulative constraint must not overlap.
func (w *Writer) Machine(of ID, boxes []Box) ID {
	return w.define("machine", 0, text{}.line(of).boxes(boxes)).Line
}

// Clique writes that tasks do not overlap. Each pair, by its later task and then its earlier, has hints for the
// denial that the earlier comes first, and further ones for the denial of the converse.
func (w *Writer) Clique(starts []View, durations []int64, pairs [][2][]Hint) ID {
	var t text
	for i, start := range starts {
		t = t.view(start).number(durations[i])
	}
	for _, hints := range pairs {
		t = t.hints(hints[0]).hints(hints[1])
	}
	return w.define("clique", 0, t).Line
}

// Strip writes that boxes, seen along an axis, are tasks that share the room along the other,
// from a floor up to a ceiling. The rows tell that no box passes the ceiling, where its bounds don't.
func (w *Writer) Strip(of ID, axis int, floor int64, ceiling View, rows []ID) ID {
	t := text{}.line(of).number(int64(axis)).number(floor).view(ceiling)
	for _, id := range rows {
		t = t.line(id)
	}
	return w.define("strip", 0, t).Line
}

// Cells writes an element constraint as a table over some variables, from which an equation makes its index.
func (w *Writer) Cells(element, equation ID, axes []model.Var) ID {
	t := text{}.line(element).line(equation)
	for _, x := range axes {
		t = append(t, ' ').name(x)
	}
	return w.define("cells", 0, t).Line
}
