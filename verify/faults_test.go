package verify_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
)

// faults make an inference too strong. In a replacement, planted() is 1 while the fault is on, and else 0.
var faults = []struct {
	name, file, sound, unsound string
	tactics                    []string
}{
	{"sum", "casp/internal/propagator/linear/post.go", "slack, excess := q.margins(s)", "q.bound.Add(-planted()); slack, excess := q.margins(s)", []string{"activity"}},
	{"schedule", "casp/internal/propagator/resource/timetable.go", "p.reason(inference{kind, i, first})",
		"func() kernel.Reason { if planted() == 1 { return s.Stored() }; return p.reason(inference{kind, i, first}) }()", []string{"activity"}},
	{"cut", "internal/cut/rounding.go", "bound := f.of(s.base.bound)", "bound := f.of(s.base.bound - divisor*planted())", []string{"simplex"}},
	{"tree", "casp/internal/propagator/lp/inference.go", "least := q.base +", "least := 20*planted() + q.base +", []string{"simplex"}},
}

const faultSwitch = "CLINGCON_FAULT"

// The test runs itself again, in a build of the engine that has the faults.
func TestFalseClaimsOfAnUnsoundEngineAreRefused(t *testing.T) {
	if _, isUnsound := os.LookupEnv(faultSwitch); !isUnsound {
		cmd := exec.Command("go", "test", "-pgo=off", "-vet=off", "-count=1", "-v", "-overlay", plantFaults(t), "-run", t.Name())
		cmd.Env = append(os.Environ(), faultSwitch+"=")
		out, err := cmd.CombinedOutput()
		if t.Logf("%s", out); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, fault := range faults {
		falseClaims := 0
		for seed := uint64(0); seed < 60 && falseClaims < 3; seed++ {
			m := modeltest.NewMedium(seed, modeltest.Disguise{}).Model
			t.Setenv(faultSwitch, fault.name)
			claim, text, err := prove(t, m, casp.Options{FreeSearch: true, Tactics: fault.tactics})
			if err != nil || !claim.Exhausted {
				continue
			}
			t.Setenv(faultSwitch, "")
			truth, _, err := prove(t, m, casp.Options{FreeSearch: true})
			if err != nil || !truth.Exhausted || slices.Equal(truth.Last.Costs, claim.Last.Costs) {
				continue
			}
			falseClaims++
			if shown, err := check(t, m, text); err == nil && isFalse(shown, truth.Last.Costs) {
				t.Errorf("%s, seed %d: it shows %+v, but the optimum is %v", fault.name, seed, shown, truth.Last.Costs)
			}
		}
		if t.Logf("%s: %d false claims", fault.name, falseClaims); falseClaims == 0 {
			t.Errorf("the fault in the %s led to no false claim", fault.name)
		}
	}
}

// plantFaults returns the path of an overlay for the go command.
func plantFaults(t *testing.T) string {
	dir, replaced := t.TempDir(), map[string]string{}
	save := func(name string, text []byte) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, text, 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for _, fault := range faults {
		path := filepath.Join("..", fault.file)
		source, err := os.ReadFile(path)
		if err != nil || strings.Count(string(source), fault.sound) != 1 {
			t.Fatalf("%s no longer has %q once (%v)", fault.file, fault.sound, err)
		}
		text := regexp.MustCompile(`(?m)^package \w+$`).ReplaceAllString(string(source), `$0; import "syscall"`)
		text = strings.Replace(text, fault.sound, fault.unsound, 1) +
			fmt.Sprintf("func planted() int64 { if on, _ := syscall.Getenv(%q); on == %q { return 1 }; return 0 }\n", faultSwitch, fault.name)
		replaced[path] = save(fault.name+".go", []byte(text))
	}
	overlay, err := json.Marshal(struct{ Replace map[string]string }{replaced})
	if err != nil {
		t.Fatal(err)
	}
	return save("overlay.json", overlay)
}
