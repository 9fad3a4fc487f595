// Package race plans the runs of a benchmark and carries them out.
package race

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/minizinc"
	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/reference"
	"github.com/clingcon-go/clingcon-go/results/internal/suite"
)

// Options are what the user asks for.
type Options struct {
	Instances    []suite.Instance
	Entrants     []string // each [LABEL=]SOLVER [FLAG...]
	Seeds        []int
	Time         time.Duration
	MemoryMiB    int64
	CheckTime    time.Duration // 0 skips the checks
	SameFlatZinc string        // "std", or the label of the entrant whose library flattens for all
	Cache        string        // a folder for flattened models, whose making is then off the clock
	Reference    reference.Table
	MiniZinc     string
	Out          string
}

// A Plan is all that a machine needs to carry out any of the runs. Paths are absolute, and it survives JSON.
type Plan struct {
	Entrants  []Entrant
	Tasks     []Task
	Limits    record.Limits
	CheckTime time.Duration
	MiniZinc  minizinc.Tool
	Helpers   []minizinc.Solver // for checks
	Cache     string            // empty if each run flattens for itself
	Out       string
}

// A Task is one run.
type Task struct {
	Instance  suite.Instance
	Entrant   string
	Seed      int
	Reference record.Reference
}

// Key names the task's record.
func (t Task) Key() record.Key {
	return record.Key{Instance: t.Instance.Instance, Entrant: t.Entrant, Seed: t.Seed}
}

const stdLibrary = "std"

// NewPlan finds the solvers and lays out the runs. It fails early on anything that would spoil them all.
func NewPlan(ctx context.Context, o Options, notices io.Writer) (*Plan, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	p := &Plan{
		Limits:    record.Limits{TimeMS: o.Time.Milliseconds(), MemoryMiB: o.MemoryMiB, UntimedFlattening: o.Cache != "", SameFlatZinc: o.SameFlatZinc},
		CheckTime: o.CheckTime,
	}
	if err := p.locate(o); err != nil {
		return nil, err
	}
	logicPrograms := o.Instances[0].LogicProgram
	if !logicPrograms {
		if err := p.findMiniZinc(ctx, o.MiniZinc); err != nil {
			return nil, err
		}
	}
	for _, spec := range o.Entrants {
		if err := p.enter(ctx, spec, logicPrograms); err != nil {
			return nil, err
		}
	}
	if _, ok := p.entrant(o.SameFlatZinc); !ok && o.SameFlatZinc != "" && o.SameFlatZinc != stdLibrary {
		return nil, fmt.Errorf("--same-flatzinc takes std or an entrant's label, not %q", o.SameFlatZinc)
	}
	p.layOut(o, notices)
	return p, nil
}

func (o Options) validate() error {
	first := o.Instances[0]
	other := slices.IndexFunc(o.Instances, func(in suite.Instance) bool { return in.LogicProgram != first.LogicProgram })
	switch {
	case len(o.Entrants) == 0:
		return errors.New("name at least one entrant, as in --entrant 'gecode -f'")
	case o.Time < time.Millisecond:
		return errors.New("the time limit must be positive")
	case o.MemoryMiB > 0 && !process.LimitsMemory:
		return errors.New("--memory-limit is not available on this platform")
	case other >= 0:
		return fmt.Errorf("%s and %s mix MiniZinc models and logic programs: race them apart", first.Instance, o.Instances[other].Instance)
	case first.LogicProgram && (o.Cache != "" || o.SameFlatZinc != ""):
		return errors.New("--cache and --same-flatzinc are for MiniZinc models, and this suite holds logic programs")
	}
	return nil
}

func (p *Plan) locate(o Options) (err error) {
	if p.Out, err = filepath.Abs(o.Out); err != nil {
		return err
	}
	if o.Cache != "" {
		p.Cache, err = filepath.Abs(o.Cache)
	} else if o.SameFlatZinc != "" {
		p.Cache = p.ownCache()
	}
	return err
}

func (p *Plan) ownCache() string { return filepath.Join(p.Out, "flattened") }

// Tidy removes the flattened models that only this race needed.
func (p *Plan) Tidy() error {
	if p.Limits.UntimedFlattening || p.Cache == "" {
		return nil
	}
	return os.RemoveAll(p.ownCache())
}

func (p *Plan) findMiniZinc(ctx context.Context, name string) (err error) {
	if p.MiniZinc, err = minizinc.Find(ctx, name); err != nil {
		return err
	}
	for _, id := range []string{"org.gecode.gecode", "org.chuffed.chuffed"} {
		if helper, missing := p.MiniZinc.Solver(ctx, id, nil); missing == nil {
			p.Helpers = append(p.Helpers, helper)
		}
	}
	return ctx.Err()
}

// layOut puts the runs on one instance next to each other, and rotates who goes first, so that a noisy spell or
// a cold disk cache hits all entrants alike.
func (p *Plan) layOut(o Options, notices io.Writer) {
	seeds := slices.Compact(slices.Sorted(slices.Values(o.Seeds)))
	if len(seeds) == 0 {
		seeds = []int{0}
	}
	for _, e := range p.Entrants {
		if len(o.Seeds) > 0 && e.MiniZinc != nil && !e.MiniZinc.TakesSeed() {
			fmt.Fprintf(notices, "%s takes no seed, so its runs are plain repeats\n", e.Label)
		}
	}
	for round, seed := range seeds {
		for i, in := range o.Instances {
			ref, _ := o.Reference.Find(in.Instance)
			for j := range p.Entrants {
				e := p.Entrants[(round+i+j)%len(p.Entrants)]
				p.Tasks = append(p.Tasks, Task{Instance: in, Entrant: e.Label, Seed: seed, Reference: ref})
			}
		}
	}
	unlisted := slices.DeleteFunc(slices.Clone(o.Instances), func(in suite.Instance) bool {
		_, listed := o.Reference.Find(in.Instance)
		return listed
	})
	if o.Reference != nil && len(unlisted) > 0 {
		fmt.Fprintf(notices, "the reference table lacks %d of the instances, such as %s\n", len(unlisted), unlisted[0].Instance)
	}
}

// Solvers describes the entrants by label.
func (p *Plan) Solvers() map[string]record.Solver {
	solvers := map[string]record.Solver{}
	for _, e := range p.Entrants {
		solvers[e.Label] = e.describe()
	}
	return solvers
}

// Pending returns the tasks that the folder has no record of.
func (p *Plan) Pending(folder *record.Folder) []Task {
	return slices.DeleteFunc(slices.Clone(p.Tasks), func(t Task) bool { return folder.Has(t.Key()) })
}

// reachable checks that this machine sees a task's files and programs. Without it, a lost mount would
// record a crash against the solver.
func (p *Plan) reachable(t Task) error {
	paths := t.Instance.Files()
	if e, _ := p.entrant(t.Entrant); e.ASP != nil {
		paths = append(paths, e.ASP.Command[0])
	} else {
		paths = append(paths, p.MiniZinc.Path, e.MiniZinc.Executable)
	}
	for _, path := range paths {
		if _, err := os.Stat(path); path != "" && err != nil {
			return fmt.Errorf("%s: %w", t.Key(), err)
		}
	}
	return nil
}

// Threads returns the most threads that any entrant asks for.
func (p *Plan) Threads() int {
	threads := 1
	for _, e := range p.Entrants {
		threads = max(threads, e.threads())
	}
	return threads
}

// flattenTime bounds flattening where it is a step of its own.
func (p *Plan) flattenTime() time.Duration {
	if p.Limits.UntimedFlattening {
		return max(p.Limits.Time(), 10*time.Minute)
	}
	return p.Limits.Time()
}

// LongestTask bounds the time of one task, with its flattening and each attempt at its check.
func (p *Plan) LongestTask() time.Duration {
	const furtherAttempts = 3 // with a helper, as many as a model with rules may take
	longest := p.Limits.Time() + time.Duration(len(p.Helpers)+furtherAttempts)*p.CheckTime
	if p.Cache != "" {
		longest += p.flattenTime()
	}
	return longest
}
