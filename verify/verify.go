// Package verify checks a proof against a model. It shares no code with the search or
// with presolve, and does no search of its own. docs/proof-format.md describes the steps.
package verify

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"strconv"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/internal/textio"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Result is what a proof shows.
type Result struct {
	// Values is its last solution, or nil, and Costs has that of each priority, the highest first.
	Values model.Assignment
	Costs  []int64
	// Exhausted means that no solution costs less or, without Values, that there is none.
	Exhausted bool
	// LowerBounds has one for the cost of the highest priority, and for each next
	// one as long as those before it are known to be at their optima.
	LowerBounds []int64
	Lines       int64
}

// Why a proof may be refused, other than for a [StepError].
var (
	ErrNoProof    = errors.New("it is no proof by clingcon-go")
	ErrOtherModel = errors.New("the proof is for another model")
	ErrTruncated  = errors.New("the proof is truncated: it has no last line")
	ErrDamaged    = errors.New("the proof is damaged: its checksum does not match")
)

// A StepError is the first step of an intact proof that fails.
type StepError struct {
	Line  int64
	Cause string
}

func (e *StepError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// Proof checks the proof in r. Unless it is nil, progress is told now and then how many lines have passed.
func Proof(ctx context.Context, m *model.Model, r io.Reader, progress func(lines int64)) (Result, error) {
	if err := m.Validate(); err != nil {
		return Result{}, err
	}
	expanded, err := proof.Expand(m)
	if err != nil {
		return Result{}, err
	}
	lines := bufio.NewScanner(textio.NewReader(r))
	lines.Buffer(make([]byte, 1<<20), math.MaxInt32)
	if !lines.Scan() {
		return Result{}, errors.Join(ErrNoProof, lines.Err())
	}
	if err := checkHeader(lines.Bytes(), m); err != nil {
		return Result{}, err
	}
	k, checksum := newChecker(ctx, m, expanded), crc32.ChecksumIEEE(lines.Bytes())
	// After a failure the rest is still read, to tell a damaged proof from a wrong one.
	var failure error
	for number := int64(2); lines.Scan() && number < math.MaxInt32; number++ {
		if stated, isEnd := bytes.CutPrefix(lines.Bytes(), []byte("end ")); isEnd {
			switch {
			case len(stated) < 8:
				return Result{}, ErrTruncated
			case string(stated) != fmt.Sprintf("%08x", checksum):
				return Result{}, errors.Join(ErrDamaged, failure)
			case failure != nil:
				return Result{}, failure
			}
			return k.result(number), nil
		}
		if checksum = crc32.Update(checksum, crc32.IEEETable, lines.Bytes()); failure == nil {
			if err := k.step(proof.ID(number), lines.Bytes()); err != nil {
				failure = &StepError{number, err.Error()}
			}
		}
		if number%1024 == 0 && progress != nil {
			progress(number)
		}
		if ctx.Err() != nil {
			return Result{}, ctx.Err()
		}
	}
	if lines.Err() != nil {
		return Result{}, lines.Err()
	}
	return Result{}, ErrTruncated
}

func checkHeader(line []byte, m *model.Model) error {
	rest, isProof := bytes.CutPrefix(line, []byte(proof.Header+" "))
	switch version, fingerprint, _ := bytes.Cut(rest, []byte(" ")); {
	case !isProof:
		return ErrNoProof
	case string(version) != strconv.Itoa(proof.Version):
		return fmt.Errorf("the proof has the format %.10q, and this release reads %d", version, proof.Version)
	case string(fingerprint) != proof.Fingerprint(m):
		return ErrOtherModel
	}
	return nil
}

func (k *checker) result(lines int64) Result {
	r := Result{Costs: k.costs, Exhausted: k.isRefuted, Lines: lines}
	if k.solution != nil {
		r.Values = k.solution.Values()
		r.Exhausted = len(k.costs) > 0 && (k.isRefuted || cutoff{}.apply(k))
	}
	if r.Exhausted {
		r.LowerBounds = r.Costs
		return r
	}
	for i := 0; i < len(k.expanded.Objectives) && !k.isRefuted; i++ {
		// The domains hold for the solutions that are better than the last.
		lower, _ := k.span(k.View(k.expanded.Objectives[i].Terms[0]))
		if r.Costs == nil || lower < r.Costs[i] {
			r.LowerBounds = append(r.LowerBounds, lower)
			break
		}
		r.LowerBounds = append(r.LowerBounds, r.Costs[i])
	}
	return r
}
