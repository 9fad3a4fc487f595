package score

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Share is the part that one entrant took of the points awarded between it and another.
type Share struct {
	Entrant  string  `json:"solver"`
	Opponent string  `json:"opponent"`
	Won      float64 `json:"won"`
	Lost     float64 `json:"lost"`
	Share    float64 `json:"share"`
	// Low and High bound a 95% percentile bootstrap interval over the instances. One instance gives none.
	Low  *float64 `json:"low"`
	High *float64 `json:"high"`
}

// Shares returns a share for each pair between which any point was awarded, the higher-ranked entrant first.
func (s *Standings) Shares() []Share {
	shares := []Share{}
	for i, a := range s.Entrants {
		for _, b := range s.Entrants[i+1:] {
			if share := s.share(a.Name, b.Name); share.Won+share.Lost > 0 {
				shares = append(shares, share)
			}
		}
	}
	return shares
}

// SharesOf returns an entrant's share against each other one with which any point was awarded.
func (s *Standings) SharesOf(entrant string) []Share {
	var shares []Share
	for _, other := range s.Entrants {
		if other.Name == entrant {
			continue
		}
		if share := s.share(entrant, other.Name); share.Won+share.Lost > 0 {
			shares = append(shares, share)
		}
	}
	return shares
}

// A duel is the points that two entrants took from each other on one instance.
type duel struct{ won, lost float64 }

func (s *Standings) share(a, b string) Share {
	share := Share{Entrant: a, Opponent: b}
	var duels []duel
	for _, in := range s.Instances {
		var d duel
		for _, heat := range in.Heats {
			if x, y := heat.Runs[a], heat.Runs[b]; x != nil && y != nil {
				d.won += s.Method.Points(x, y) / float64(len(in.Heats))
				d.lost += s.Method.Points(y, x) / float64(len(in.Heats))
			}
		}
		if d != (duel{}) {
			duels = append(duels, d)
			share.Won += d.won
			share.Lost += d.lost
		}
	}
	if len(duels) > 0 {
		share.Share = share.Won / (share.Won + share.Lost)
	}
	if len(duels) > 1 {
		low, high := bootstrap(duels)
		share.Low, share.High = &low, &high
	}
	return share
}

func bootstrap(duels []duel) (low, high float64) {
	const resamples = 2000
	random := rand.NewPCG(1, 1) // fixed, so that the same records give the same report
	shares := make([]float64, resamples)
	for i := range shares {
		var sum duel
		for range duels {
			d := duels[random.Uint64()%uint64(len(duels))]
			sum.won += d.won
			sum.lost += d.lost
		}
		shares[i] = sum.won / (sum.won + sum.lost)
	}
	slices.Sort(shares)
	return stat.Quantile(0.025, stat.Empirical, shares, nil), stat.Quantile(0.975, stat.Empirical, shares, nil)
}
