package results_test

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// challenge is a made-up year. Only the parallel entrant knows the best solution of route/far.
const challenge = `{"results": {
	"solvers": ["hare-free", "mule-free", "team-par"], "free_solvers": [true, true, false], "par_solvers": [false, false, true],
	"problems": ["route", "grid"], "kind": ["MIN", "SAT"], "instances": [[0, 1], [2]], "benchmarks": ["near", "far", "g"],
	"results":    [["SC", "S", "S"], ["S", "UNK", "UNK"], ["SC", "S", "S"]],
	"times":      [[30000, 1200000, 6000], [1200000, 1200000, 1200000], [1000, 1200000, 1000]],
	"objectives": [[10, 50, " "], [10, " ", " "], [10, 40, " "]],
	"step_obj":   [[[20, 10], [70, 50], []], [[10], [], []], [[10], [40], []]],
	"step_times": [[[2000, 12000], [1000, 600000], []], [[100000], [], []], [[500], [9000], []]]},
	"locations": {"instances": ["mznc2030_probs/route/near.dzn"]}}`

// ourRuns had 20 s each.
const ourRuns = `{"v":1,"suite":"2030","class":"route","instance":"near","entrant":"we","goal":"minimize","status":"solved","end":"timeout","time_ms":20000,"objective":[10],"trace":[[4000,10]],"limits":{"time_ms":20000}}
{"v":1,"suite":"2030","class":"route","instance":"far","entrant":"we","goal":"minimize","status":"solved","end":"timeout","time_ms":20000,"objective":[60],"trace":[[8000,60]],"limits":{"time_ms":20000}}
{"v":1,"suite":"2030","class":"grid","instance":"g","entrant":"we","goal":"satisfy","status":"solved","end":"finished","time_ms":2000,"limits":{"time_ms":20000}}
{"v":1,"suite":"2030","class":"extra","instance":"x","entrant":"we","goal":"satisfy","status":"solved","end":"finished","time_ms":2000,"limits":{"time_ms":20000}}
`

func entering(t *testing.T, command, runs, flags string) []string {
	t.Helper()
	dir := folder(t, map[string]string{"records.jsonl": runs, "results.json": challenge})
	return append([]string{command, dir, "--enter", filepath.Join(dir, "results.json")}, strings.Fields(flags)...)
}

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestEnter(t *testing.T) {
	for flags, want := range map[string]string{
		// From the mule, we take half a point on near, where both count as having used 20 minutes.
		"--format csv":                       "hare-free,5.250000 we,3.250000 mule-free,0.500000",
		"--format csv --category par":        "team-par,2.666667 we,0.333333",
		"--format csv -e mule-free":          "we,2.500000 mule-free,0.500000",
		"--format csv --cut 10s":             "we,5.750000 hare-free,3.250000 mule-free,0.000000",
		"--format csv --cut 10s --stretch 3": "hare-free,5.500000 we,1.500000 mule-free,0.000000",
		// Ours is 3 + 300 on near, 6 + 300 + 298 on far and 2 on g.
		"--format csv --rule area": "hare-free,620.250000 we,909.000000 mule-free,2775.000000",
		"":                         "we 2030 free 2 of 3 3.25 3 1 2 0",
		"--by class":               "route a better solution (1), the proof (1) hare-free 1 of 2 30.0 s 2.00",
		"--by instance":            "route/far a better solution (1) nobody 1.00",
		"--stretch 1.5":            "not an entry: category free, on 3 of its 3 instances. The published entrants have their full 1200 s",
		"--cut 1m --stretch 1.5":   "as it stood at 60 s, of the Challenge's 1200 s. Our runs had 20 s. Our times are stretched by 1.5",
		"--format json":            `"lacked": { "a better solution": 1, "the proof": 1 }`,
	} {
		if got := mustBench(t, entering(t, "score", ourRuns, flags)...); !strings.Contains(squeezed(got), want) {
			t.Errorf("%s: got\n%s\nwant it to hold\n%s", flags, got, want)
		}
	}
}

func TestEnterMeetsEachSeed(t *testing.T) {
	seeded := func(seed int) string {
		return strings.ReplaceAll(ourRuns, `"we",`, fmt.Sprintf(`"we","seed":%d,`, seed))
	}
	if got := mustBench(t, entering(t, "score", seeded(1)+seeded(2), "--format csv")...); !strings.Contains(got, "we,3.250000") {
		t.Errorf("got\n%swant the score of one seed", got)
	}
}

func TestEnterConvictsAFalseProof(t *testing.T) {
	hasty := strings.Replace(ourRuns, `"solved","end":"timeout","time_ms":20000,"objective":[60]`, `"optimal","end":"finished","time_ms":9000,"objective":[60]`, 1)
	if got := mustBench(t, entering(t, "score", hasty, "")...); !strings.Contains(got, "claims that 60 is optimal, but the reference table has a solution with objective 40") {
		t.Errorf("the proof stands in\n%s", got)
	}
	args := entering(t, "score", hasty, "")
	if got := mustBench(t, "score", args[1], "--reference", args[3]); !strings.HasPrefix(got, "Wrong answers") {
		t.Errorf("the proof stands against the results as a reference in\n%s", got)
	}
}

func TestBadEntriesAreNamed(t *testing.T) {
	for flags, want := range map[string]string{
		"--category open":                      "lists no entrant in the category open",
		"--stretch 0":                          "--stretch takes a factor",
		"--stretch NaN":                        "--stretch takes a factor",
		"--cut 0":                              "--cut takes a time",
		"--stretch 2 --calibrate we=hare-free": "only one of",
		"--calibrate we":                       "LABEL=ENTRANT",
		"--calibrate we=nobody":                `no published entrant is called "nobody"`,
		"--calibrate they=hare-free":           `is called "they"`,
		"-e team-par":                          `none of ["team-par"] in the category free`,
	} {
		mustFail(t, want, entering(t, "score", ourRuns, flags)...)
	}
	mustFail(t, "none of our instances can be entered", entering(t, "score", strings.ReplaceAll(ourRuns, "2030", "2029"), "")...)
	mustFail(t, "need --enter", "score", version1, "--stretch", "2")
	mustFail(t, "--category is for published results", "score", version1, "--category", "free")
	for _, flags := range []string{"--cut 1m", "--rule area"} {
		args := entering(t, "score", ourRuns, flags)
		write(t, args[3], strings.ReplaceAll(challenge, "step_", "no_"))
		mustFail(t, "does not say when each solution was found", args...)
	}
}

func TestReportOfSeveralReplays(t *testing.T) {
	args := entering(t, "report", ourRuns+strings.ReplaceAll(ourRuns, "2030", "2031"), "--stretch 2")
	later := filepath.Join(args[1], "later.json")
	write(t, later, strings.ReplaceAll(challenge, "2030", "2031"))
	mustBench(t, append(args, "--enter", later)...)
	for _, name := range []string{"2030/report.html", "2031/report.md"} {
		text := read(t, filepath.Join(args[1], name))
		for _, want := range []string{"not an entry", "stretched by 2", "Losses of we", "--enter later.json --stretch 2", "Written on"} {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q", name, want)
			}
		}
	}
}

func TestBareTimesAreExplained(t *testing.T) {
	for cut, want := range map[string]string{"2000": "read as 2000 seconds", "2000ms": ""} {
		var notices strings.Builder
		cmd := root()
		cmd.SetArgs([]string{"bench", "score", version1, "--cut", cut})
		cmd.SetOut(io.Discard)
		cmd.SetErr(&notices)
		if err := cmd.Execute(); err != nil || !strings.Contains(notices.String(), want) || want == "" && notices.Len() > 0 {
			t.Errorf("--cut %s: got the error %v and the notices %q", cut, err, &notices)
		}
	}
}

// twin stores a published entrant's runs as ours, from a machine that is some times faster and with a limit of our own.
func twin(t *testing.T, path, entrant string, faster float64, limit time.Duration) string {
	t.Helper()
	c, err := published.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for _, r := range c.Records {
		if r.Entrant == entrant {
			r = r.Replayed(limit, 1/faster)
			r.Version, r.Entrant = record.Version, "twin"
			if err := json.NewEncoder(&text).Encode(r); err != nil {
				t.Fatal(err)
			}
		}
	}
	return folder(t, map[string]string{"records.jsonl": text.String()})
}

func TestPublishedEntrantTiesWithItself(t *testing.T) {
	years := map[string]string{filepath.Join(folder(t, map[string]string{"r.json": challenge}), "r.json"): "hare-free"}
	if corpus := os.Getenv("CLINGCON_CORPUS"); corpus != "" {
		years[filepath.Join(corpus, "challenge", "official", "2020.json")] = "chuffed-free"
	} else {
		t.Log("CLINGCON_CORPUS is unset, so a real year is skipped")
	}
	for path, entrant := range years {
		runs := twin(t, path, entrant, 1, 20*time.Minute)
		for _, flags := range []string{"", "--cut 10s", "--rule area", "--rule incomplete --time-unit ms"} {
			scores := map[string]string{}
			for line := range strings.Lines(mustBench(t, append([]string{"score", runs, "--enter", path, "--format", "csv"}, strings.Fields(flags)...)...)) {
				name, score, _ := strings.Cut(line, ",")
				scores[name] = score
			}
			if scores["twin"] == "" || scores["twin"] != scores[entrant] {
				t.Errorf("%s %s: the twin has %q and the original %q", entrant, flags, scores["twin"], scores[entrant])
			}
		}
		// The shorter limit must not pass for a slower machine.
		got := mustBench(t, "score", twin(t, path, entrant, 2, 20*time.Second), "--enter", path, "--calibrate", "twin="+entrant, "--time-unit", "ms")
		if !strings.Contains(got, "stretched by 2, calibrated") {
			t.Errorf("%s: want a stretch of 2 in\n%s", entrant, got)
		}
	}
}
