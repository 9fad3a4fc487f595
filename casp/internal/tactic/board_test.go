package tactic

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

type log struct{ costs, bounds []int64 }

func (l *log) Solution(best *Incumbent, _ string) bool {
	l.costs = append(l.costs, best.Costs[0])
	return true
}

func (l *log) Bound(_ int, lower int64, _ string) { l.bounds = append(l.bounds, lower) }

func costing(cost int64) *Incumbent { return &Incumbent{Costs: []int64{cost}} }

func TestBoardSettlesWhenBoundMeetsSolution(t *testing.T) {
	var seen log
	var stop atomic.Bool
	b := NewBoard(Goal{Minimize: true}, nil, make([]model.Objective, 1), nil, &seen, &stop)
	for _, cost := range []int64{10, 12, 10, 7} {
		b.offer(costing(cost), "")
	}
	b.prove(3, "")
	b.prove(2, "")
	if settled, _, _ := b.Outcome(); settled || stop.Load() {
		t.Error("it is settled with a gap")
	}
	b.prove(9, "")
	if settled, _, _ := b.Outcome(); !settled || !stop.Load() {
		t.Error("it is not settled without a gap")
	}
	if !slices.Equal(seen.costs, []int64{10, 7}) || !slices.Equal(seen.bounds, []int64{3, 7}) {
		t.Errorf("the observer saw %+v", seen)
	}
}

func TestLeastCostIsNoMissingBound(t *testing.T) {
	var stop atomic.Bool
	b := NewBoard(Goal{Minimize: true}, nil, make([]model.Objective, 1), costing(-model.MaxValue), new(log), &stop)
	b.prove(-model.MaxValue, "")
	if settled, _, _ := b.Outcome(); !settled {
		t.Error("a solution at the least cost was not proven optimal")
	}
}

func TestStrideGrowsWithSuccessAndKeepsAboveTheBound(t *testing.T) {
	var s Stride
	cost := int64(1000)
	for range 12 {
		next := s.Ceiling(cost, 0)
		if next >= cost || next < 0 {
			t.Fatalf("from %d it asks for %d", cost, next)
		}
		s.Succeed(cost, next)
		cost = next
	}
	if cost > 500 {
		t.Errorf("twelve successes only led to %d", cost)
	}
	for range 5 {
		s.Fail()
	}
	if !s.IsLeast() || s.Ceiling(cost, 0) != cost-1 {
		t.Error("failures did not bring it back to the least improvement")
	}
}

func (*log) Record(*Incumbent) {}
