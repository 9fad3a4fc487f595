package kernel

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// A logbook is what a kernel keeps to write its part of a proof. Each clause, difference
// and propagator has an author: the line of the proof that implies all its steps.
type logbook struct {
	writer *proof.Writer
	bools  []proof.Term
	ints   []meaning

	// author is that of what is being posted or propagated.
	author source
	// stamps has the author at the time of each step on the trail, as far as one has been at work.
	stamps            []proof.ID
	propagators, arcs []proof.ID
	long              map[clauseRef]source
	short             map[shortClause]source

	// flushed counts the steps of the root that the proof has.
	flushed    int
	isFlushing bool
	// conflict is what the latest one violated.
	conflict proof.Citation
	// chain has the steps that lead to it, the latest first, and unminimized the nogood as it was found.
	chain       []cause
	unminimized []int32

	facts   []proof.Fact
	hints   []proof.Hint
	deleted []proof.ID
}

// A source is the line behind a clause.
type source struct {
	line proof.ID
	kind sourceKind
}

type sourceKind uint8

const (
	// implying is a constraint. The clause gets a line of its own when a nogood first needs it.
	implying sourceKind = iota
	// owned is the clause itself, and goes with it.
	owned
	// shared is the clause itself, which other kernels may cite too.
	shared
)

// A Citer is a propagator whose lazy steps do not all follow from its author.
type Citer interface {
	Cite(payload int32) proof.Citation
}

// LogTo has a solver that has no variables yet write a proof.
func (s *Solver) LogTo(w *proof.Writer) {
	s.log = &logbook{writer: w, long: map[clauseRef]source{}, short: map[shortClause]source{}}
	s.DefineBool(True, 0)
	s.log.setInt(0, meaning{})
}

// HasProof reports whether the solver writes one.
func (s *State) HasProof() bool { return s.log != nil }

// Logs reports whether what is derived now goes into the proof. Nothing does from a confinement.
func (s *Causes) Logs() bool { return s.log != nil && s.floor == 0 }

// Proof returns the writer, once it has all that holds at the root.
func (s *Pruner) Proof() *proof.Writer {
	b, end := s.log, len(s.trail)
	if len(s.levels) > 0 {
		end = s.levels[0].trail
	}
	// To cite a step, a propagator may write others, which need only what came before it.
	if b.isFlushing {
		return b.writer
	}
	for b.isFlushing = true; b.flushed < end; {
		pos := int32(b.flushed)
		b.flushed++
		step := s.factAt(pos)
		if hint := s.hintFor(cause{pos, step.bound}); hint.Lines != (proof.Citation{}) {
			b.writer.Unit(s.Stated(step), proof.Hint{Lines: hint.Lines})
		}
	}
	b.isFlushing = false
	return b.writer
}

// By runs post with a line of the proof as the author of all that it posts.
func (s *Poster) By(author proof.ID, post func()) {
	if s.log == nil {
		post()
		return
	}
	outer := s.setAuthor(source{line: author})
	post()
	s.setAuthor(outer)
}

// Author returns that of what is being posted.
func (s *State) Author() proof.ID {
	if s.log == nil {
		return proof.None
	}
	return s.log.author.line
}

func (s *Pruner) setAuthor(author source) (before source) {
	b := s.log
	for len(b.stamps) < len(s.trail) {
		b.stamps = append(b.stamps, b.author.line)
	}
	before, b.author = b.author, author
	return before
}

func keyOf(c shortClause) shortClause {
	slices.Sort(c[:])
	return c
}

// hintFor returns how the needed part of a step on the trail follows from its causes.
func (s *Pruner) hintFor(c cause) proof.Hint {
	e, author, unit := &s.trail[c.pos], s.log.author.line, False
	if int(c.pos) < len(s.log.stamps) {
		author = s.log.stamps[c.pos]
	}
	if !e.isBound() {
		unit = Lit(e.subject)
	} else if x := e.variable(); e.reason.kind() == byLiterals {
		n := &s.ints[x>>1]
		if i, found := n.order.find(n.rungFor(x, s.lowerBefore(x, c.pos+1))); found {
			unit = n.order[i].lit ^ Lit(x&1)
		}
	}
	lines, isClause := s.citation(e.reason, unit, author, e.level > 0)
	if isClause || lines == (proof.Citation{}) {
		return proof.Hint{Lines: lines}
	}
	return proof.Hint{Fact: s.Stated(s.factOfCause(c)), HasFact: true, Lines: lines}
}

// citation returns the lines behind a reason, and whether that is just the clause which gave it.
// With spell, a clause that has no line of its own gets one.
func (s *Pruner) citation(why Reason, unit Lit, author proof.ID, spell bool) (_ proof.Citation, isClause bool) {
	b := s.log
	var from source
	switch kind := why.kind(); {
	case kind == byClause:
		ref := clauseRef(why.payload())
		if from = b.long[ref]; spell && from.kind == implying {
			from = s.spell(s.literals(ref), from.line)
			b.long[ref] = from
		}
	case kind == byLiterals && author == proof.None:
		key := keyOf(shortClause{unit, Lit(why.payload()).Not(), Lit(why.owner()).Not()})
		if from = b.short[key]; spell && from.kind == implying && from.line != proof.None {
			from = s.spell(key[:], from.line)
			b.short[key] = from
		}
	case kind == byLiterals || kind == byStored || kind == byNothing:
		from.line = author
	case kind == byPropagator:
		if citer, ok := s.propagators[why.owner()].Propagator.(Citer); ok {
			return citer.Cite(why.payload()), false
		}
		from.line = b.propagators[why.owner()]
	case kind == byDifference || kind == byViolation:
		from.line = b.arcs[why.payload()/2]
	}
	return proof.By(from.line), from.kind != implying
}

func (s *Pruner) spell(clause []Lit, author proof.ID) source {
	facts := make([]proof.Fact, 0, len(clause))
	for _, l := range clause {
		if l != False {
			facts = append(facts, s.Stated(Holds(l.Not())))
		}
	}
	return source{s.Proof().Nogood(facts, proof.Apply(author)), owned}
}

// noteClash records what a conflict violated, where why would have made unit true.
func (s *Pruner) noteClash(why Reason, unit Lit) {
	if s.Logs() {
		s.log.conflict, _ = s.citation(why, unit, s.log.author.line, len(s.levels) > 0)
	}
}

// refute records that the root has a conflict with the author at work.
func (s *Pruner) refute() {
	if s.log != nil && !s.refuted {
		s.log.conflict = proof.By(s.log.author.line)
	}
	s.refuteByConflict()
}

func (s *Pruner) refuteByConflict() {
	if s.log != nil && !s.refuted {
		s.Proof().Nogood(nil, proof.Hint{Lines: s.log.conflict})
	}
	s.refuted = true
}

// moveClause follows a clause of the arena to its new place, or out of it if that is negative.
func (b *logbook) moveClause(from, to clauseRef) source {
	own := b.long[from]
	if delete(b.long, from); to >= 0 {
		b.long[to] = own
	}
	return own
}

func (b *logbook) dropClause(ref clauseRef) {
	if own := b.moveClause(ref, -1); own.kind == owned && own.line != proof.None {
		b.deleted = append(b.deleted, own.line)
	}
}

// ShareNogood returns the line of the nogood that OnLearn is being shown, which then stays for good.
func (s *Solver) ShareNogood() proof.ID {
	if s.log == nil {
		return proof.None
	}
	s.log.author.kind = shared
	return s.log.author.line
}
