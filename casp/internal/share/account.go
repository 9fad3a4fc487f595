// Package share is the one way in which techniques share time. Each counts its
// ticks, is credited with what it brings, and gets less time while it brings nothing.
package share

import "math"

// A Rule tells how time follows gains.
type Rule struct {
	// Memory is the part of the time so far within which gains fade: a long run
	// is patient, and a short one is not.
	Memory float64
	// Prior is the gain that it takes to tell a technique from its rivals, and
	// Greed the power by which a better yield then buys more time.
	Prior, Greed float64
	// Patience is the fruitless ticks that halve a share, and Least what is left of it at worst.
	Patience, Least float64
}

// An Account is what one technique has lately cost and brought.
type Account struct {
	// Weight is its share of the time before anything is known. At 0 it gets none.
	Weight float64
	// Tireless spares a technique that pays only at its end from losing patience.
	Tireless bool
	// debt is the ticks that it has had in advance.
	debt float64
	// spent and gained fade, and idle is the ticks since it gained.
	spent, gained, idle float64
	share               float64
}

// Owe has an account pay for so many ticks before its next turn.
func (a *Account) Owe(ticks float64) { a.debt += ticks }

func (a *Account) book(ticks, gain float64) {
	a.debt, a.spent, a.gained = a.debt+ticks, a.spent+ticks, a.gained+gain
	a.idle = (a.idle + ticks) * max(0, 1-gain)
}

// stamina is what patience leaves of its weight.
func (a *Account) stamina(r *Rule) float64 {
	if a.Tireless {
		return 1
	}
	return max(r.Least, r.Patience/(r.Patience+a.idle))
}

// A Rota has accounts take turns.
type Rota struct {
	Rule
	accounts []*Account
	elapsed  float64
}

// Open adds an account, whose index is the number of those before it.
func (r *Rota) Open(a *Account) { r.accounts = append(r.accounts, a) }

// Elapsed returns the ticks of all turns.
func (r *Rota) Elapsed() float64 { return r.elapsed }

// Next returns the index of the account that is first to pay off its debt, or false if none has weight.
func (r *Rota) Next() (next int, ok bool) {
	var spent, gained float64
	for _, a := range r.accounts {
		spent, gained = spent+a.spent, gained+a.gained
	}
	wait := math.Inf(1)
	for i, a := range r.accounts {
		if a.share = 0; a.Weight > 0 {
			expected := gained * a.spent / (spent + 1)
			a.share = a.Weight * a.stamina(&r.Rule) * math.Pow((a.gained+r.Prior)/(expected+r.Prior), r.Greed)
			if own := a.debt / a.share; own < wait {
				next, wait, ok = i, own, true
			}
		}
	}
	for i := 0; ok && i < len(r.accounts); i++ {
		a := r.accounts[i]
		a.debt = max(0, a.debt-wait*a.share)
	}
	return next, ok
}

// Book records a turn. A usual success gains 1.
func (r *Rota) Book(a *Account, ticks int64, gain float64) {
	// Each turn costs leastTurn, so that idle ones cannot crowd out the rest.
	const leastTurn, leastMemory = 1000, 1e7
	turn := float64(ticks) + leastTurn
	r.elapsed += turn
	fade := math.Exp(-turn / (leastMemory + r.Memory*r.elapsed))
	for _, other := range r.accounts {
		other.spent, other.gained = other.spent*fade, other.gained*fade
	}
	a.book(turn, gain)
}

// A Sideline is a rota of techniques that interrupt some main work, whose weight is 1.
type Sideline struct {
	Rota
	main Account
}

// NewSideline returns one for some accounts.
func NewSideline(rule Rule, accounts ...*Account) *Sideline {
	s := &Sideline{Rota{Rule: rule, accounts: accounts}, Account{Weight: 1, Tireless: true}}
	s.Open(&s.main)
	return s
}

// Due returns the index of the account whose turn it is after so many ticks in all, or false for the main work.
func (s *Sideline) Due(elapsed int64) (int, bool) {
	if unbooked := elapsed - int64(s.elapsed); unbooked > 0 {
		s.Book(&s.main, unbooked, 0)
	}
	next, _ := s.Next()
	return next, s.accounts[next] != &s.main
}
