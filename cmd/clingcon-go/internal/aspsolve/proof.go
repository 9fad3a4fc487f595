package aspsolve

import (
	"context"
	"errors"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/certificate"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/grounder"
	"github.com/clingcon-go/clingcon-go/model"
)

var errSeveralSteps = errors.New("a proof cannot cover a program that is solved in steps or by a script")

// Read returns the model that [Run] would solve, of a program of one step.
func Read(ctx context.Context, c *Config) (*model.Model, error) {
	ctx, release := context.WithCancel(ctx)
	defer release()
	s := &session{Config: c, model: model.New()}
	script := newScript(s, ctx.Done())
	in, err := s.open(ctx, grounder.Job{Serve: script.receive, Printed: c.Stderr})
	if err != nil {
		return nil, err
	}
	defer in.Close()
	defer release()
	s.startReading(ctx, in)
	step, err := s.reader.Next()
	switch {
	case step.Incremental || script.drives.Load():
		return nil, errSeveralSteps
	case err != nil:
		return nil, errors.Join(s.endOfInput(ctx, in, script, err), errors.New("there is no program"))
	}
	return s.model, s.minimizeVariable(step)
}

// searchWithProof leaves the search unfinished unless its verdict stands.
func (c *call) searchWithProof(ctx context.Context) error {
	if c.Enumeration == Preferred {
		return errors.New("a proof cannot cover an enumeration")
	}
	proof, err := certificate.Start(c.Proof, c.model)
	if err != nil {
		return err
	}
	c.query.Proof = proof.Proof
	c.result, err = c.solver.Solve(ctx, c.query, c.report)
	stands, failure := proof.Finish(certificate.Claim{IsFinal: c.result.Exhausted, IsFound: c.result.Solutions > 0, Costs: c.result.Last.Costs})
	if c.result.Exhausted = c.result.Exhausted && stands; err == nil {
		c.proofFailure = failure
	}
	return err
}
