package portfolio

// A role is the part that a thread plays among those that are free to search.
type role uint8

const (
	// alone does everything.
	alone role = iota
	// A prover leaves its time to activity, unless neighbourhoods pay.
	prover
	// A partner does what the prover does not, where there are only the two.
	partner
	// An improver looks for better solutions, and a bounder for better bounds.
	improver
	bounder
	roles
)

// weights are shares of the time of a thread, by its role.
type weights [roles]float64

// rota has the roles of three or more threads, in turn.
var rota = [...]role{prover, improver, bounder, partner}

// castOf returns the role of the thread with an index among so many, and how
// many before it have the same.
func castOf(index, threads int) (r role, twins int) {
	switch {
	case threads <= 1:
		return alone, 0
	case threads == 2 && index == 1:
		return partner, 0
	}
	return rota[index%len(rota)], index / len(rota)
}
