package main

import (
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/clingcon-go/clingcon-go/casp"
)

// preprocessingOptions are the paper's Table 4, under its names, and the steps
// that go past it.
var preprocessingOptions = []option[casp.Options]{
	{"preset", "", "with paper, set the values of the paper's Table 4; options that follow override them",
		preset},
	{"simplify", "", "tighten bounds and coefficients, merge equivalent literals and at-most-one cliques, drop duplicates",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.Simplify) }},
	{"half-reify", "", "weaken an equivalence to an implication where its Boolean has one polarity",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.HalfReify) }},
	{"probing", "", "try both values of Booleans before the search, with bounded effort",
		func(o *casp.Options) flagValue { return trueFalse(&o.Probing) }},
	{"equality-processing", "", "replace one variable of each equation over two by a view of the other",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.EqualityProcessing) }},
	{"distinct-to-card", "", "state distinct as a cardinality constraint for each value",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.DistinctToCard) }},
	{"distinct-to-inequalities", "", "otherwise state distinct as pairwise inequalities, in place of its own propagator",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.DistinctToInequalities) }},
	{"distinct-pigeon", "", "add pigeon-hole constraints to distinct",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.DistinctPigeon) }},
	{"distinct-permutation", "", "add that a distinct over as many values as variables takes each value",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.DistinctPermutation) }},
	{"sort-coefficient", "", "sort a sum to split or translate by coefficient first, not by domain size first",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.SortCoefficient) }},
	{"sort-descend-coefficient", "", "sort larger coefficients first",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.SortDescendCoefficient) }},
	{"sort-descend-domain", "", "sort larger domains first",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.SortDescendDomain) }},
	{"split-size", "", "split a sum of more than `N` terms into N parts, for N of 2 or more (-1: never)",
		func(o *casp.Options) flagValue { return integer(&o.Presolve.SplitSize, -1, math.MaxInt32) }},
	{"max-nogoods-size", "", "split only a sum whose translation is estimated at more than `N` nogoods",
		func(o *casp.Options) flagValue { return integer(&o.Presolve.MaxNogoodsSize, 0, math.MaxInt64) }},
	{"translate-constraints", "", "translate a sum up front if that is estimated at fewer than `N` nogoods (-1: always)",
		func(o *casp.Options) flagValue { return integer(&o.TranslateConstraints, -1, math.MaxInt64) }},
	{"break-symmetries", "", "make the variable for a part of a split inequality equal to it, not only a bound on it",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.BreakSymmetries) }},
	{"domain-size", "", "give a part of a split sum its exact domain, up to `N` combinations of values (-1: always)",
		func(o *casp.Options) flagValue { return integer(&o.Presolve.DomainSize, -1, math.MaxInt64) }},
	{"redundant-nogood-check", "", "drop a nogood of a translation if the one before it is stronger",
		func(o *casp.Options) flagValue { return trueFalse(&o.RedundantNogoodCheck) }},
	{"dont-care-propagation", "", "half-reify a constraint atom of one polarity, and make it false unless it is needed",
		func(o *casp.Options) flagValue { return trueFalse(&o.Presolve.DontCarePropagation) }},
	{"min-lits-per-var", "", "make at least `N` evenly spread order literals for each variable up front (-1: all)",
		func(o *casp.Options) flagValue { return integer(&o.MinLitsPerVar, -1, math.MaxInt64) }},
	{"flatten-optimization", "", "minimise the terms of the equation that defines the objective variable",
		func(o *casp.Options) flagValue { return trueFalse(&o.FlattenOptimization) }},
	{"prop-strength", "", "infer from a sum: 1 conflicts, 2 also its condition, 3 also bounds, 4 also with the weakest reasons",
		func(o *casp.Options) flagValue { return integer(&o.PropStrength, 1, 4) }},
	{"explicit-binary-order", "", "link the order literals made up front by binary nogoods",
		func(o *casp.Options) flagValue { return trueFalse(&o.ExplicitBinaryOrder) }},
	{"learn-nogoods", "", "keep each nogood of a propagator, instead of explaining on demand",
		func(o *casp.Options) flagValue { return trueFalse(&o.LearnNogoods) }},
}

func preset(o *casp.Options) flagValue {
	chosen := 0
	return choiceValue{[]string{"none", "paper"}, func() int { return chosen }, func(i int) {
		if chosen = i; i == 1 {
			*o = o.WithPaperDefaults()
		}
	}}
}

// trueFalse takes "true" or "false", as the paper writes its options.
func trueFalse(field *bool) flagValue {
	value := onOff(field).(choiceValue)
	value.names = []string{"true", "false"}
	return value
}

func isForResearch(f *pflag.Flag) bool {
	return slices.ContainsFunc(preprocessingOptions, func(o option[casp.Options]) bool { return o.name == f.Name })
}

// listResearchApart has the help of a command, and of those below it, list these flags after the others.
func listResearchApart(cmd *cobra.Command) {
	cobra.AddTemplateFunc("usages", func(all *pflag.FlagSet) string {
		sets := map[bool]*pflag.FlagSet{false: new(pflag.FlagSet), true: new(pflag.FlagSet)}
		all.VisitAll(func(f *pflag.Flag) { sets[isForResearch(f)].AddFlag(f) })
		if !sets[true].HasFlags() {
			return all.FlagUsages()
		}
		return sets[false].FlagUsages() + "\nFlags for research, mostly the paper's:\n" + sets[true].FlagUsages()
	})
	cmd.SetUsageTemplate(strings.Replace(cmd.UsageTemplate(), ".LocalFlags.FlagUsages", "usages .LocalFlags", 1))
}
