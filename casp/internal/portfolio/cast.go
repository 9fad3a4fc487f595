package portfolio

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/tree"
)

// An aim is what a tactic is mostly for.
type aim uint8

const (
	proving aim = iota
	// aiding works only from what others have learned, or for them.
	aiding
	bounding
	improving
	aims
)

// A role multiplies the weights of a thread's tactics, by their aims.
type role [aims]float64

var (
	alone    = role{1, 1, 1, 1}
	prover   = role{1, 0.5, 0, 0.2}
	partner  = role{0.25, 0, 1, 1}
	improver = role{0.02, 0, 0, 1}
	bounder  = role{0.02, 0, 1, 0}
)

// roleOf returns that of the thread with an index among so many, and how many before it have the same.
func roleOf(index, threads int) (r role, twins int) {
	switch {
	case threads <= 1:
		return alone, 0
	case threads == 2 && index == 1:
		return partner, 0
	}
	roles := [...]role{prover, improver, bounder, partner}
	return roles[index%len(roles)], index / len(roles)
}

// A room numbers a kernel within a thread.
type room int

const (
	home room = iota
	// coreRoom keeps the sums that cores add from slowing the descents down.
	coreRoom
	// walkRoom admits solutions that are no better than the best.
	walkRoom
	treeRoom
	scoutRoom
	rooms
)

// hugeLoad is the cost of loading, in ticks, above which a thread keeps to one kernel, for the sake of memory.
const hugeLoad = 3e8

// cast chooses the tactics of a lane.
func (l *lane) cast() {
	table, index, threads := freeTactics(l.board.Tuning), l.thread, l.settings.Threads
	if !l.settings.Free && l.lead.HasBranchings() && allows(l.chosenFor(0), "annotation") {
		if index, threads = index-1, threads-1; l.thread == 0 {
			table, threads = obedientTactics, 1
		}
	}
	l.role, l.twins = roleOf(index, threads)
	if l.hire(table, l.role); len(l.slots) == 0 {
		l.hire(table, alone)
	}
	if !slices.ContainsFunc(l.slots, func(s *slot) bool { return s.aim != aiding }) {
		l.hire([]row{activity}, alone)
	}
}

func (l *lane) chosenFor(thread int) []string {
	if thread == 0 && l.board.Minimize && l.settings.LeadTactics != nil {
		return l.settings.LeadTactics
	}
	return l.settings.Tactics
}

func allows(chosen []string, name string) bool { return chosen == nil || slices.Contains(chosen, name) }

// hire gives a slot to each tactic of a table that is chosen and suits the goal. A table of one is always chosen.
func (l *lane) hire(table []row, as role) {
	// The weights of twins differ by up to twinSpread, and treeLead is in ticks for each conflict of a step.
	const twinSpread, treeLead = 4, 100_000
	chosen, cost := l.chosenFor(l.thread), l.lead.Cost()
	// The others know little of floats, so they let the tree go first.
	treeLeads := l.settings.Program != nil && tree.IsAtHome(l.lead) && allows(chosen, "simplex")
	for _, r := range table {
		if as[r.aim] == 0 || len(table) > 1 && !allows(chosen, r.name) {
			continue
		}
		suits, setup := r.offer(l)
		if !suits || r.room == treeRoom && cost > hugeLoad {
			continue
		}
		s := &slot{lane: l, row: r, factor: as[r.aim]}
		if l.twins > 0 {
			s.factor *= math.Pow(twinSpread, 2*l.lead.Rand.Float64()-1)
		}
		if cost > hugeLoad || r.room == coreRoom && (len(chosen) == 1 || len(l.lead.Objective().Terms) <= 1) {
			s.room = home
		}
		if s.hasOwnKernel() {
			setup += cost
		}
		switch s.Owe(l.board.Tuning.Upfront * max(setup, 0)); {
		case r.room == treeRoom:
			s.promise = tree.Guess(l.lead)
		case treeLeads:
			s.Owe(treeLead * float64(l.settings.Step) * max(r.first, r.weight))
			fallthrough
		default:
			s.promise = 1
		}
		if v, isKnown := l.habit.veterans[l.thread][r.name]; isKnown {
			s.Account = v.account
		}
		l.slots = append(l.slots, s)
		l.rota.Open(&s.Account)
	}
}
