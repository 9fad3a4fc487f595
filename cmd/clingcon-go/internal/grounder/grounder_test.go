package grounder

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// ground returns the ground program as text, or the error and the messages.
func ground(t *testing.T, job Job) (string, error) {
	t.Helper()
	if _, err := exec.LookPath("clingo"); err != nil {
		t.Skip("clingo is not installed")
	}
	var messages strings.Builder
	job.Options, job.Messages = append(job.Options, "--output=text"), &messages
	run, err := Start(t.Context(), job)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(run)
	_ = run.Close()
	return string(text) + messages.String(), err
}

func textJob(text string) Job { return Job{Sources: []Source{{Name: "p.lp", Text: []byte(text)}}} }

func TestEqualElementsCountAsInTheProgramsOwnClingcon(t *testing.T) {
	const facts = "job(a,3). job(b,3).\n"
	for text, want := range map[string]string{
		"&sum { x; x } = 4.":                        "&sum{x,0; x,1}=4.",
		"&sum { D : job(J,D) } = x.":                "&sum{3,a; 3,b}=x.",
		"&sum { D : job(_,D) } = x.":                "&sum{3}=x.",
		"&sum { D,k : job(J,D) } = x.":              "&sum{3,k}=x.",
		"&sum { f(\";}\",1) % ;\n ; x %* } *% }=0.": `&sum{f(";}",1),0; x,1}=0.`,
		"&sum { 5 : job(a;b,3;a,3) } = x.":          "&sum{5,1; 5,2}=x.",
		"&sum { 2 : 4=(A;\nB); y } = x.":            "&sum{2,0,4; 2,1,4; y,2}=x.",
		"&sum { 2 : |1;-1|=1 } = x.":                "&sum{2,0; 2,1}=x.",
		"&dom { 1; 1 } = x.":                        "&dom{1}=x.",
		"#include <csp>. &sum { x; x } = 4.":        "&sum{x}=4.",
		"#include \"csp.lp\". &sum { x; x } = 4.":   "&sum{x}=4.",

		"#theory own { t { .. : 1, binary, left }; &sum/0 : t, {=}, t, any }. &sum { x; x } = 4. &show { x }.": "&sum{x}=4.",
	} {
		got, err := ground(t, textJob(facts+text))
		if got = strings.NewReplacer(": ", "", "; ", "; ", "=(", "=", ").", ".").Replace(got); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestIncludesAreReadAsSavedAndMessagesNameThem(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "mes données")
	if err := os.Mkdir(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"main.lp":  "\xef\xbb\xbf#include\r\n<csp>.\r\n#include \"wide.lp\". % caf\xe9\r\n#include \"other.lp\".",
		"wide.lp":  "\xff\xfew\x00.\x00",
		"other.lp": "#include \"main.lp\".\n\nb :- missing.",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	main, err := ReadFile(filepath.Join(folder, "main.lp"))
	if err != nil {
		t.Fatal(err)
	}
	got, err := ground(t, Job{Sources: []Source{main}})
	if err != nil || !strings.HasPrefix(got, "w.\n") || !strings.Contains(got, filepath.Join(folder, "other.lp")+":3:6-13: info") {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAFailureKeepsItsLineAndLeavesNoFiles(t *testing.T) {
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	got, err := ground(t, textJob("#include\n\"incmode.lp\".\n&sum{x;y} <= 1.\na :- :- b."))
	if err == nil || !strings.Contains(got, "p.lp:4:6-8: error: syntax error") {
		t.Errorf("got %s, %v", got, err)
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestMissingClingoSaysHowToInstallIt(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Start(t.Context(), textJob("a.")); err == nil || !strings.Contains(err.Error(), "apt install gringo") {
		t.Errorf("got %v", err)
	}
}

func TestConfinedTextRunsNoCodeAndReadsNoFile(t *testing.T) {
	const script = "#script (lua) print('ran') #end."
	for text, refused := range map[string]bool{
		script:                            true,
		"%* %* *% *% " + script:           true,
		`a("%"). ` + script:               true,
		`a("\""). ` + script:              true,
		`#include "other.lp".`:            true,
		`#include %* *% "other.lp".`:      true,
		`#theory t { " ` + script + `" }`: true,
		"a(@f(1)).":                       true,

		"% " + script:                             false,
		"%* % *%\n" + script + " *%":              false,
		`a("#include #script").`:                  false,
		"#include <csp>. &disjoint{x@1; y(1)@2}.": false,
	} {
		job := textJob(text)
		job.Sources[0].Confined = true
		if got, err := ground(t, job); errors.Is(err, ErrConfined) != refused || !refused && err != nil || strings.Contains(got, "ran") {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
	}
}

func TestTooManyPoolsAreRefused(t *testing.T) {
	_, err := ground(t, textJob("\n&sum { 1 : p("+strings.Repeat("(1;2),", 60)+"0) } = x."))
	if err == nil || !strings.HasPrefix(err.Error(), "p.lp:2: the pools") {
		t.Errorf("got %v", err)
	}
}

// onlyOnPath makes a shell script the only program on the PATH.
func onlyOnPath(t *testing.T, name, script string) {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
}

func readAll(t *testing.T, text string) (string, error) {
	t.Helper()
	job := textJob(text)
	job.Messages = io.Discard
	run, err := Start(t.Context(), job)
	if err != nil {
		return "", err
	}
	defer run.Close()
	ground, err := io.ReadAll(run)
	return string(ground), err
}

func TestPythonsModuleStandsInForTheProgram(t *testing.T) {
	onlyOnPath(t, "python3", `[ "$1 $2" = "-m clingo" ] && echo "asp $3"`)
	if got, err := readAll(t, "a."); err != nil || got != "asp --mode=gringo\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAGrounderThatFailsIsNamedWithItsVersion(t *testing.T) {
	onlyOnPath(t, "clingo", `[ "$1" = --version ] && echo "clingo version 3.0.5" || { echo "unknown option $1" >&2; exit 1; }`)
	if _, err := readAll(t, "a."); err == nil || !strings.Contains(err.Error(), "clingo version 3.0.5") {
		t.Errorf("got %v", err)
	}
}
