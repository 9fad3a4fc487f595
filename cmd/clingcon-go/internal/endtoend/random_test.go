package endtoend

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/internal/test/mzntest"
)

// Random MiniZinc models, under random flags, must have the solutions that
// brute force finds. One that does not is shrunk.
func TestRandomModelsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(40); seed < end; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(seed, 0))
			m := mzntest.Random(random)
			flags := randomFlags(random, m)
			fault := disagreement(t, m, flags)
			if fault == "" {
				return
			}
			// The standard library may refuse a part that has nothing to do with the fault.
			if !isMiniZincs(t, m, flags, fault) {
				m = mzntest.Shrink(m, func(m *mzntest.Model) bool {
					other := disagreement(t, m, flags)
					return other == fault || isWrongAnswer(other) && isWrongAnswer(fault)
				})
				fault = disagreement(t, m, flags)
			}
			if isMiniZincs(t, m, flags, fault) {
				t.Skipf("the fault is MiniZinc's: %s\n%s", fault, m)
			}
			t.Errorf("%v: %s\n%s", flags, fault, m)
		})
	}
}

func randomFlags(random *rand.Rand, m *mzntest.Model) []string {
	flags := []string{"--solver", "clingcon-go", "-r", fmt.Sprint(random.IntN(100))}
	for _, flag := range []string{
		"-f", "-f", "-p 3", "--opt-strategy core", "--preset paper", "--simplify false", "--learn-nogoods true", "--prop-strength 2", "-G std",
	} {
		goesValueByValue := flag == "-G std" || flag == "--prop-strength 2"
		if random.IntN(5) == 0 && (!goesValueByValue || !m.Large) {
			flags = append(flags, strings.Fields(flag)...)
		}
	}
	return flags
}

// tooLongToWrite is the fault of a model with a hole in a very wide domain, which MiniZinc writes value by value.
const tooLongToWrite = "the FlatZinc passes the limit of a file's size"

func isWrongAnswer(fault string) bool {
	return fault != "" && fault != tooLongToWrite && !strings.HasPrefix(fault, "status")
}

// isMiniZincs reports whether MiniZinc fails by itself, or Gecode, on the standard library, shows the same fault.
func isMiniZincs(t *testing.T, m *mzntest.Model, flags []string, fault string) bool {
	if m.Large {
		if fault == tooLongToWrite || strings.Contains(fault, "Error: evaluation error") || strings.Contains(fault, "Error: arithmetic error") {
			return true // beyond Gecode
		}
		m = m.Narrowed()
		fault = disagreement(t, m, flags)
	}
	return fault != "" && disagreement(t, m, []string{"--solver", "gecode", "-G", "std"}) == fault
}

// disagreement returns how MiniZinc's output differs from brute force, if it does.
func disagreement(t *testing.T, m *mzntest.Model, flags []string) string {
	dir := t.TempDir()
	path := filepath.Join(dir, "model.mzn")
	if err := os.WriteFile(path, []byte(m.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	limited := []string{"-c", `ulimit -c 0 && ulimit -f 65536 && exec "$@"`, "sh", miniZinc(t)}
	cmd := command(patience(t), home, "sh", slices.Concat(limited, flags, []string{"-a", path})...)
	cmd.Env = append(cmd.Env, "TMPDIR="+dir)
	o := finish(t, cmd)
	if strings.Contains(cmd.ProcessState.String(), "size limit exceeded") {
		return tooLongToWrite
	}
	out, finished := strings.CutSuffix(strings.Replace(o.out, "=====UNSATISFIABLE=====\n", complete, 1), complete)
	if o.status != 0 || !finished {
		lines := slices.DeleteFunc(strings.Split(o.log, "\n"), func(line string) bool {
			return !strings.Contains(strings.ToLower(line), "error") && !strings.HasPrefix(line, "clingcon-go")
		})
		return fmt.Sprintf("status %d: %.300q", o.status, lines)
	}
	got := strings.Fields(strings.ReplaceAll(out, separator, ""))
	want, _ := m.Solutions()
	if m.Optimizes() && len(got) > 0 {
		if last := got[len(got)-1]; !slices.Contains(want, last) {
			return "no optimal solution: the last costs " + last[strings.LastIndex(last, ",")+1:]
		}
		return ""
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		return fmt.Sprintf("%d solutions, want %d", len(got), len(want))
	}
	return ""
}
