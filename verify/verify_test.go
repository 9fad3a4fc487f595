package verify_test

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/verify"
)

func prove(t *testing.T, m *model.Model, options casp.Options) (casp.Result, string, error) {
	var text strings.Builder
	p := casp.NewProof(&text)
	result, err := casp.New(m, options).Solve(t.Context(), casp.Query{Proof: p, Limit: &casp.Limit{Conflicts: 20_000, Restarts: 1 << 30}}, nil)
	err = errors.Join(err, p.Close())
	return result, text.String(), err
}

func check(t *testing.T, m *model.Model, text string) (verify.Result, error) {
	return verify.Proof(t.Context(), m, strings.NewReader(text), nil)
}

// stepsOf returns the lines between the first and the last.
func stepsOf(text string) []string {
	lines := strings.Split(text, "\n")
	return lines[1 : len(lines)-2]
}

// seal makes an intact proof for m of any steps.
func seal(m *model.Model, steps ...string) string {
	lines := append([]string{fmt.Sprint(proof.Header, " ", proof.Version, " ", proof.Fingerprint(m))}, steps...)
	return fmt.Sprintf("%s\nend %08x\n", strings.Join(lines, "\n"), crc32.ChecksumIEEE([]byte(strings.Join(lines, ""))))
}

// isFalse compares what a proof shows with the true optimum of a model that has one.
func isFalse(shown verify.Result, optimum []int64) bool {
	return shown.Exhausted && (shown.Values == nil || !slices.Equal(shown.Costs, optimum)) || slices.Compare(shown.LowerBounds, optimum) > 0
}

func TestTheCheckerSharesNoCodeWithTheSearch(t *testing.T) {
	const module = "github.com/clingcon-go/clingcon-go/"
	allowed := []string{"verify", "model", "internal/proof", "internal/exact", "internal/graph", "internal/textio", "internal/sat"}
	out, err := exec.Command("go", "list", "-deps", ".").Output()
	if err != nil || !bytes.Contains(out, []byte(module+"model")) {
		t.Fatalf("%v: %s", err, out)
	}
	for _, path := range strings.Fields(string(out)) {
		if own, isOwn := strings.CutPrefix(path, module); isOwn && !slices.Contains(allowed, own) {
			t.Errorf("the checker depends on %s", own)
		}
	}
}

// twoItems minimises x1 + x2 where 2*x1 + 2*x2 >= 3.
func twoItems() *model.Model {
	m := model.New()
	x, y := m.NewInt(model.Interval(0, 3)), m.NewInt(model.Interval(0, 3))
	m.Add(model.Linear{Terms: []model.View{x.Times(-2), y.Times(-2)}, Bound: -3})
	m.Minimize(0, x.View(), y.View())
	return m
}

// stored is the example in docs/proof-format.md. Each later release must accept it as it stands.
const stored = `clingcon-go proof 1 4e755329079a293c
solution x0=1 x1=1 x2=1
row -2*x1 -2*x2 <= -3 | c0
round 2 1 3
row 1*x1 1*x2 -1*x3 = 0 | c1
sum 1 4 1 5
no x3<=1 | 6
end 4dc320be
`

func TestAProofOfFormat1IsAccepted(t *testing.T) {
	for _, text := range []string{stored, "\ufeff" + strings.ReplaceAll(stored, "\n", "\r\n"), strings.TrimSpace(stored)} {
		if shown, err := check(t, twoItems(), text); err != nil || !shown.Exhausted || !slices.Equal(shown.Costs, []int64{2}) {
			t.Errorf("got %+v, %v", shown, err)
		}
	}
}

func TestABadFileIsRefusedAsSuch(t *testing.T) {
	other := twoItems()
	other.NewBool()
	for text, want := range map[string]error{
		"":                     verify.ErrNoProof,
		"solve satisfy;":       verify.ErrNoProof,
		stored[:len(stored)-4]: verify.ErrTruncated,
		stored[:60]:            verify.ErrTruncated,
		strings.Replace(stored, "x2=1", "x2=0", 1): verify.ErrDamaged,
		seal(other, stepsOf(stored)...):            verify.ErrOtherModel,
	} {
		if _, err := check(t, twoItems(), text); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
}

func TestAFalseStepIsNamed(t *testing.T) {
	for step, want := range map[string]string{
		"no x1<=1 | c0":            "ends without a conflict at c0",
		"no x1<=1 | x2>=2:c0 c0":   "x2>=2 does not follow from c0",
		"no x1<=1 | 2":             "not there to cite",
		"no x1<=1 | cutoff":        "the cutoff",
		"no x9":                    "no variable x9",
		"solution x0=1 x1=1":       "it is no solution",
		"row -1*x1 -1*x2 <= -3 |":  "does not follow",
		"equal x1 1*x2 0 | c0":     "does not follow",
		"total x1 1*x2 0":          "the next variable is x4",
		"both x4 x4 x1":            "no variable x4",
		"sides x4 c0":              "no disequality",
		"machine c0 | x0 1*x1 0 1": "expected",
		"assume x1":                "no step",
	} {
		_, err := check(t, twoItems(), seal(twoItems(), step))
		if failed, ok := errors.AsType[*verify.StepError](err); !ok || failed.Line != 2 || !strings.Contains(failed.Cause, want) {
			t.Errorf("%s: got %v, want %q", step, err, want)
		}
	}
}

func TestAViewThatWrapsAroundIsNotTakenForFixed(t *testing.T) {
	m := model.New()
	x, y := m.NewInt(model.Values(0, 1<<61)), m.NewInt(model.Interval(0, 8))
	bit := m.NewBool()
	m.Add(model.Linear{Terms: []model.View{x.View(), bit.Times(-1 << 61)}, Relation: model.Equal})
	m.Add(model.Linear{Terms: []model.View{y.View(), bit.Times(-1)}, Relation: model.Equal})
	m.Minimize(0, x.Times(-1))
	shown, err := check(t, m, seal(m, "equal x1 2305843009213693952*x2 0 | !x3:c0,c1 c0 c1"))
	if err != nil || isFalse(shown, []int64{-1 << 61}) {
		t.Errorf("got %+v, %v", shown, err)
	}
}

var number = regexp.MustCompile(`-?\d+`)

// mutate changes a number or a word of some step, or puts another step in its place.
func mutate(random *rand.Rand, steps []string) {
	i := random.IntN(len(steps))
	switch words, numbers := strings.Fields(steps[i]), number.FindAllStringIndex(steps[i], -1); {
	case len(numbers) == 0 || random.IntN(8) == 0:
		steps[i] = steps[random.IntN(len(steps))]
	case random.IntN(3) == 0:
		j := 1 + random.IntN(len(words)-1)
		steps[i] = strings.Join(slices.Delete(words, j, j+1), " ")
	default:
		at := numbers[random.IntN(len(numbers))]
		n, _ := strconv.ParseInt(steps[i][at[0]:at[1]], 10, 64)
		changed := []int64{n + 1, n - 1, -n, 0, n << 1, 1 << 62, -1 << 62, 1<<63 - 1}
		steps[i] = fmt.Sprint(steps[i][:at[0]], changed[random.IntN(len(changed))], steps[i][at[1]:])
	}
}

// withoutTheBest drops the last solution, so that a proof which still ended in a conflict would be wrong.
func withoutTheBest(steps []string) []string {
	steps = slices.Clone(steps)
	for i, step := range slices.Backward(steps) {
		if strings.HasPrefix(step, "solution") {
			steps[i] = "delete"
			break
		}
	}
	return steps
}

func TestNoChangedProofShowsWhatIsFalse(t *testing.T) {
	refused := 0
	for seed, end := modeltest.Seeds(12); seed < end; seed++ {
		m, random := modeltest.NewMedium(seed, modeltest.Disguise{}).Model, rand.New(rand.NewPCG(seed, 1))
		result, text, err := prove(t, m, casp.Options{FreeSearch: true})
		if err != nil {
			t.Fatal(err)
		}
		for round := 0; result.Exhausted && round*len(text) < 1<<23 && round < 300; round++ {
			steps := stepsOf(text)
			if round%2 == 0 {
				steps = withoutTheBest(steps)
			}
			for range round % 4 {
				mutate(random, steps)
			}
			if shown, err := check(t, m, seal(m, steps...)); err != nil {
				refused++
			} else if isFalse(shown, result.Last.Costs) {
				t.Errorf("seed %d, round %d: it shows %+v, but the optimum is %v", seed, round, shown, result.Last.Costs)
			}
		}
	}
	if refused == 0 {
		t.Error("no proof was refused")
	}
}

// The tighter model has one constraint of any kind in place of another, so that each rule is led into temptation.
func TestNoProofOfATighterModelRefutesASolution(t *testing.T) {
	refused := 0
	for seed, end := modeltest.Seeds(6000); seed < end; seed++ {
		g := modeltest.New(seed, 1500)
		g.Constrain(1 + g.IntN(2))
		m := g.Model
		solutions := modeltest.Solutions(m)
		if len(solutions) == 0 || len(m.Constraints) == 0 || len(m.Domains) == 1 {
			continue
		}
		tighter := *m
		tighter.Domains, tighter.Constraints = slices.Clone(m.Domains), slices.Clone(m.Constraints)
		for range 1 + g.IntN(3) {
			i := g.IntN(len(m.Constraints))
			if x := 1 + g.IntN(len(m.Domains)-1); g.OneIn(3) && m.Domains[x].Max() > 1 {
				tighter.Domains[x] = model.Interval(m.Domains[x].Max(), m.Domains[x].Max())
			} else {
				tighter.Constraints[i].Constraint = m.Constraints[i].Constraint.Substitute(nudge{g})
			}
		}
		result, text, err := prove(t, &tighter, casp.Options{FreeSearch: true})
		if err != nil || result.Solutions > 0 {
			continue
		}
		if shown, err := check(t, m, seal(m, stepsOf(text)...)); err != nil {
			refused++
		} else if shown.Exhausted {
			t.Errorf("seed %d: a model with solutions is refuted\n%s%s", seed, text, modeltest.Describe(m))
		}
	}
	if refused < 50 {
		t.Errorf("only %d proofs were refused", refused)
	}
}

// A nudge changes some operands a little.
type nudge struct{ *modeltest.Generator }

func (n nudge) View(x model.View) model.View {
	if n.OneIn(3) {
		return x.Plus(n.Between(-1, 1))
	}
	return x
}

func (n nudge) Lit(l model.Lit) model.Lit {
	if n.OneIn(4) {
		return l.Not()
	}
	return l
}
