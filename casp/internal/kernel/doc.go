// Package kernel is conflict-driven nogood learning over Booleans and integer
// bounds, which share one trail.
//
// It has a face for each role, so that the compiler keeps everyone to theirs:
//
//   - a [State] reads the present;
//   - an [Explanation] also reads the past and names causes, and changes nothing;
//   - a [Pruner] also prunes, with a reason, and makes literals;
//   - a [Poster] also makes variables, clauses and propagators, at the root;
//   - a [Solver] also decides, propagates, learns and backtracks.
//
// Each is a prefix of the next in memory, so passing one on costs nothing.
//
// An order literal, x >= v, is only a name for a bound: it has no trail entry
// of its own, is always in step with its variable, and for a wide domain is
// made when a nogood first needs it.
//
// # Writing a propagator
//
// It is a type with Propagate() bool that keeps a *[Pruner].
//
//  1. When it is posted, Register it with a priority, and subscribe with OnLower, OnBounds, OnFixed or OnTrue.
//     If its literals grow faster than its arguments, it asks lazy.Policy first.
//  2. Prune with SetLower, SetUpper and SetTrue, and return false as soon as one of them does. It need
//     not reach a fixpoint, but it must fail once its variables are fixed and violate the constraint.
//  3. Give each step a reason. Either name its causes with the Because methods and pass Stored(), or pass
//     Lazy(payload) and add Explain, which may use only what held before the step: see LowerThen and WasTrue.
//  4. Keep state that must backtrack in a [Counter] or in a container of package trailed.
//  5. Have its rule in package verify find a conflict in the causes of each step and the negation of that step.
//
// One that is posted Under a literal runs only while that is true, and the literal joins each of its reasons.
package kernel
