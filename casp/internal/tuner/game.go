package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/portfolio"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// findFiles holds out whole classes, since the files of one are much alike.
func findFiles(dir string, folds, fold int) (training, heldOut []string, err error) {
	files, err := filepath.Glob(filepath.Join(dir, "*", "*.fzn"))
	class := 0
	for i, file := range files {
		if i > 0 && filepath.Dir(file) != filepath.Dir(files[i-1]) {
			class++
		}
		if class%folds == fold {
			heldOut = append(heldOut, file)
		} else {
			training = append(training, file)
		}
	}
	if err == nil && (len(training) == 0 || len(heldOut) == 0) {
		err = fmt.Errorf("%s needs folders of .fzn files: some to tune on, and some to hold out", dir)
	}
	return training, heldOut, err
}

// play returns the share of a point that a takes from b on a file.
func play(file string, seed uint64, a, b share.Parameters) float64 {
	m, err := read(file)
	var runs [2]*run
	for i, p := range [...]share.Parameters{a, b} {
		if err == nil {
			runs[i], err = solve(m, seed, p)
		}
	}
	if err != nil {
		log.Fatalf("%s: %v", file, err)
	}
	return runs[0].against(runs[1])
}

func read(file string) (*model.Model, error) {
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	problem, err := flatzinc.Read(context.Background(), f, flatzinc.Options{})
	if err != nil {
		return nil, err
	}
	if problem.Model.HasFloats() {
		return nil, fmt.Errorf("it has floats")
	}
	presolved, err := presolve.RunForBest(context.Background(), problem.Model, casp.DefaultOptions().Presolve, nil)
	if err != nil {
		return nil, err
	}
	return presolved.Model, nil
}

// A run is the record of one side of a game.
type run struct {
	team      *portfolio.Team
	isSettled bool
	// cost is that of its best solution, which came at the tick found. It ended at the tick ended.
	cost         int64
	found, ended float64
}

func solve(m *model.Model, seed uint64, p share.Parameters) (*run, error) {
	r := &run{cost: math.MaxInt64, team: portfolio.New(m, portfolio.Settings{
		Load: load.DefaultSettings(), Presolve: casp.DefaultOptions().Presolve, Free: true, Probing: true,
		Step: portfolio.DefaultStep, Seed: seed, Ticks: *ticks, Tuning: p,
	})}
	goal := tactic.Goal{Minimize: len(m.Objectives) > 0, FromHint: true, Disposable: true, Final: true}
	board, err := r.team.Pursue(context.Background(), goal, nil, r)
	if err == nil {
		r.isSettled, _, _ = board.Outcome()
		r.ended = r.now()
	}
	return r, err
}

// now starts above 0, as reading and loading take their time too.
func (r *run) now() float64 { return float64(r.team.Counts().Ticks) + *ticks/20 }

func (r *run) Record(*tactic.Incumbent) {}
func (r *run) Bound(int, int64, string) {}

func (r *run) Solution(best *tactic.Incumbent, _ string) bool {
	if r.found = r.now(); len(best.Costs) > 0 {
		r.cost = best.Costs[0]
	}
	return true
}

// against scores as the MiniZinc Challenge does. Of equal solutions the earlier counts a little more, which tells more in few games.
func (r *run) against(other *run) float64 {
	switch {
	case r.isSettled && other.isSettled:
		return other.ended / (r.ended + other.ended)
	case r.isSettled || !other.isSettled && r.cost < other.cost:
		return 1
	case other.isSettled || other.cost < r.cost:
		return 0
	}
	return 0.25 + 0.5*(other.found+1)/(r.found+other.found+2)
}
