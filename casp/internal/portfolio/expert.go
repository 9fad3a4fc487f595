package portfolio

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert/project"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert/roster"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert/route"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert/shop"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/failure"
)

// admitsExperts minds that an expert knows nothing of what a goal assumes, of floats or of rules.
func (l *lane) admitsExperts() bool {
	return l.mayPrune() && !l.lead.S.Refuted() && l.board.IsPlain() && l.settings.Program == nil && !l.structure.Profile().HasRules
}

// consult returns the tactic of an expert.
func (s *slot) consult(seat func(*expert.Desk) expert.Expert) tactic.Tactic {
	desk := expert.NewDesk(len(s.model.Domains), s.worker.Rand)
	desk.Seat(seat(desk))
	return expert.New(s.worker, s.hasOwnKernel(), s.name, desk, s.settings.Step)
}

func offerRoutes(l *lane) (bool, float64) {
	return l.offerExpert(l.admitsExperts() && l.fleet() != nil)
}

func newRoutes(s *slot) tactic.Tactic {
	return s.consult(func(d *expert.Desk) expert.Expert { return route.New(s.fleet(), d) })
}

func offerMachines(l *lane) (bool, float64) {
	return l.offerExpert(l.admitsExperts() && l.schedule() != nil && shop.Suits(l.schedule()))
}

func newMachines(s *slot) tactic.Tactic {
	return s.consult(func(d *expert.Desk) expert.Expert { return shop.New(s.schedule(), d) })
}

func offerProject(l *lane) (bool, float64) {
	return l.offerExpert(l.admitsExperts() && l.schedule() != nil && project.Suits(l.schedule()))
}

func newProject(s *slot) tactic.Tactic {
	return s.consult(func(d *expert.Desk) expert.Expert { return project.New(s.schedule(), d) })
}

// offerExpert lets one go first, with no wait for its kernel.
func (l *lane) offerExpert(suits bool) (bool, float64) { return suits, -l.lead.Cost() }

// offerRoster puts off the search for a matrix, of which no single constraint tells, so that easy models are spared it.
func offerRoster(l *lane) (bool, float64) {
	const loads = 30
	return l.admitsExperts() && l.structure.MayBeRoster(), loads * l.lead.Cost()
}

func newRoster(s *slot) tactic.Tactic {
	if s.roster() == nil {
		return nil
	}
	return s.consult(func(d *expert.Desk) expert.Expert { return roster.New(s.model, s.roster(), d) })
}

func offerFailure(l *lane) (bool, float64) {
	return l.admitsExperts() && l.board.Final && l.schedule() != nil, 0
}

func newFailure(s *slot) tactic.Tactic { return failure.New(s.worker, s.schedule(), 3*s.settings.Step) }
