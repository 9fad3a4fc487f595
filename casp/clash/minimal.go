package clash

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// Minimal reports clashes from which no group can be dropped, until report returns
// false, ctx ends, or none is left, which makes it complete. An empty clash means
// that the constraints outside all groups have no solution.
//
// It is MARCO (Liffiton, Previti, Malik and Marques-Silva, "Fast, flexible MUS
// enumeration", 2016): each seed is a largest set that no earlier answer explains.
func (f *Finder) Minimal(ctx context.Context, report func(Set) bool) (verdict Verdict, complete bool, err error) {
	unexplored := newSeeds(len(f.selectors))
	for seed := f.all(); ; {
		own, clash, err := f.decide(ctx, seed)
		if verdict == Unknown {
			verdict = own
		}
		if err != nil || own == Unknown || verdict == Satisfiable {
			return verdict, verdict == Satisfiable, err
		}
		if own == Satisfiable {
			unexplored.requireAny(without(f.all(), seed))
		} else {
			set, err := f.shrink(ctx, clash)
			if err != nil || !report(set) || !set.Proven {
				return verdict, false, err
			}
			unexplored.forbid(set.Groups)
		}
		var found bool
		if seed, found, err = unexplored.largest(ctx); !found {
			return verdict, err == nil && ctx.Err() == nil, err
		}
	}
}

// shrink drops groups from a clash while it stays one. It tries more at a time
// while that works, and puts off a group whose check takes long, since the others
// may make it needless or easy.
func (f *Finder) shrink(ctx context.Context, clash []int) (Set, error) {
	// A judge of its own pays once a clash has so many checks ahead, and half the groups or fewer.
	const manyChecks = 16
	untried, stride, judge := slices.Clone(clash), 1, f.whole
	var postponed []int
	for patience := firstPatience; ctx.Err() == nil; {
		if len(untried) == 0 && len(postponed) == 0 {
			return Set{clash, true}, nil
		}
		if len(untried) >= manyChecks && 2*len(clash) <= len(judge.groups) {
			var err error
			if judge, err = f.newJudge(ctx, clash); judge == nil {
				return Set{Groups: clash}, err
			}
		}
		if len(untried) == 0 {
			untried, postponed, patience = postponed, nil, 2*patience
		}
		stride = min(stride, len(untried))
		verdict, smaller, err := judge.check(ctx, without(clash, untried[:stride]), patience)
		switch {
		case err != nil:
			return Set{}, err
		case verdict == Unsatisfiable:
			gone := without(clash, smaller)
			clash, untried, postponed, stride = smaller, without(untried, gone), without(postponed, gone), 2*stride
		case verdict == Unknown:
			untried, postponed = untried[stride:], append(postponed, untried[:stride]...)
			stride = max(stride/2, 1)
		case stride > 1:
			stride /= 2
		default:
			untried = untried[1:]
		}
	}
	return Set{clash, len(untried)+len(postponed) == 0}, nil
}

// Smallest returns a clash of the fewest groups. Every clash meets every set whose
// loss leaves a solution, so it collects those until the smallest set that meets
// them all is a clash (Ignatiev, Previti, Liffiton and Marques-Silva, "Smallest MUS
// Extraction with Minimal Hitting Set Dualization", 2015).
func (f *Finder) Smallest(ctx context.Context) (Verdict, Set, error) {
	var best Set
	verdict, _, err := f.Minimal(ctx, func(set Set) bool { best.Groups = set.Groups; return false })
	if verdict != Unsatisfiable || err != nil {
		return verdict, Set{}, err
	}
	for candidates := newSeeds(len(f.selectors)); ; {
		seed, found, err := candidates.smallest(ctx)
		if !found || len(seed) >= len(best.Groups) {
			best.Proven = found
			return verdict, best, err
		}
		own, _, err := f.decide(ctx, seed)
		if own == Unsatisfiable {
			return verdict, Set{seed, true}, err
		}
		var dropped []int
		for own == Satisfiable && err == nil {
			// Each clash that is met costs one of its groups outside the seed.
			var clash []int
			var rest Verdict
			if rest, clash, err = f.decide(ctx, without(f.all(), dropped)); rest != Unsatisfiable {
				own = rest
				break
			}
			if len(clash) < len(best.Groups) {
				best.Groups = clash
			}
			dropped = append(dropped, without(clash, seed)[0])
			slices.Sort(dropped)
		}
		if own == Unknown || err != nil {
			return verdict, best, err
		}
		candidates.requireAny(dropped)
	}
}

// Relax returns a set of groups of the least weight whose loss leaves a solution. The
// verdict is that with all of them lost.
func (f *Finder) Relax(ctx context.Context) (Verdict, Set, error) {
	relaxed := *f.model
	losses := make([]model.View, len(f.selectors))
	for group, l := range f.selectors {
		losses[group] = l.Not().Times(f.weights[group])
	}
	relaxed.Minimize(0, losses...)
	switch result, err := casp.New(&relaxed, f.options).Solve(ctx, casp.Query{}, nil); {
	case result.Solutions > 0:
		lost := slices.DeleteFunc(f.all(), func(group int) bool { return result.Last.Values.IsTrue(f.selectors[group]) })
		return Satisfiable, Set{lost, result.Exhausted}, err
	case result.Exhausted:
		return Unsatisfiable, Set{}, err
	default:
		return Unknown, Set{}, err
	}
}
