// Package certificate takes the proof of a run to a file, to the checker or to both.
package certificate

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/verify"
)

// Options say what becomes of a proof.
type Options struct {
	// File, unless empty, is where it is written.
	File string
	// Certify has it checked as it grows.
	Certify bool
}

// IsWanted reports whether there is to be a proof.
func (o Options) IsWanted() bool { return o != Options{} }

// A Certificate is the proof of one search.
type Certificate struct {
	Proof *casp.Proof
	file  *file
	// checker takes the text, and closes checked once shown and refusal are set.
	checker *io.PipeWriter
	checked chan struct{}
	shown   verify.Result
	refusal error
}

// Start returns one for m, which must not change any more.
func Start(o Options, m *model.Model) (_ *Certificate, err error) {
	c := &Certificate{}
	if o.File != "" {
		if c.file, err = open(o.File); err != nil {
			return nil, err
		}
	}
	if o.Certify {
		var text *io.PipeReader
		text, c.checker = io.Pipe()
		c.checked = make(chan struct{})
		go func() {
			defer close(c.checked)
			// The pipe holds the search to the checker's pace, so that little is left to do at a limit.
			c.shown, c.refusal = verify.Proof(context.Background(), m, bufio.NewReaderSize(text, 1<<18), nil)
			_ = text.Close()
		}()
	}
	c.Proof = casp.NewProof(c)
	return c, nil
}

// Write lets neither the file nor the checker suffer from the other's failure, which [Certificate.Finish] tells.
func (c *Certificate) Write(text []byte) (int, error) {
	if c.file != nil {
		c.file.write(text)
	}
	if c.checker != nil {
		_, _ = c.checker.Write(text)
	}
	return len(text), nil
}

// A Claim is how a search ended.
type Claim struct {
	// IsFinal means that there is no solution or, if one is found, none below the costs.
	IsFinal, IsFound bool
	Costs            []int64
}

// Finish ends the proof, which need not wait for the search. It reports whether the claim may
// be made, which an error in writing the file does not change.
func (c *Certificate) Finish(claim Claim) (stands bool, err error) {
	unfinished := c.Proof.Close()
	if c.file != nil {
		err = c.file.close()
	}
	if c.checker == nil {
		return true, errors.Join(unfinished, err)
	}
	_ = c.checker.Close()
	<-c.checked
	if unfinished != nil {
		return false, errors.Join(unfinished, err)
	}
	if c.refusal == nil && claim.IsFinal && !claim.followsFrom(c.shown) {
		c.refusal = errors.New("the proof stops short of it")
	}
	if c.refusal != nil {
		return false, errors.Join(fmt.Errorf("the verdict is withheld, which is a fault in clingcon-go: %w", c.refusal), err)
	}
	return true, err
}

func (c Claim) followsFrom(shown verify.Result) bool {
	if c.IsFound && len(c.Costs) == 0 {
		return shown.Values != nil
	}
	return shown.Exhausted && c.IsFound == (shown.Values != nil) && slices.Equal(c.Costs, shown.Costs)
}
