package grounder

import (
	"context"
	"errors"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// An executable is a way to start clingo.
type executable struct {
	// name stands in messages.
	name  string
	words []string
}

var errMissing = errors.New("grounding needs the program clingo on the PATH, or Python's package of that name: install it with " +
	"'apt install gringo' (Debian, Ubuntu), 'brew install clingo', 'conda install -c potassco clingo' or 'pip install clingo'")

// plainApplication is clingo as Python's package has it. The package's own
// application grounds only the base part: it heeds neither incmode nor main.
const plainApplication = `import sys, clingo.application as a, clingo.script as s
s.enable_python()
sys.exit(a.clingo_main(type("Plain", (), {"program_name": "clingo"})(), sys.argv[1:]))`

func findClingo(ctx context.Context) (executable, error) {
	if _, err := exec.LookPath("clingo"); err == nil {
		return executable{"clingo", []string{"clingo"}}, nil
	}
	for _, python := range []string{"python", "python3"} {
		module := executable{python + " -m clingo", []string{python, "-m", "clingo"}}
		banner, err := module.banner(ctx)
		if err != nil {
			continue
		}
		if strings.HasPrefix(banner, "pyclingo") {
			module.words = []string{python, "-c", plainApplication}
		}
		return module, nil
	}
	return executable{}, errMissing
}

func (e executable) command(ctx context.Context, arguments ...string) *exec.Cmd {
	return exec.CommandContext(ctx, e.words[0], slices.Concat(e.words[1:], arguments)...)
}

// banner returns the first line that --version prints.
func (e executable) banner(ctx context.Context) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	command := e.command(ctx, "--version")
	command.WaitDelay = time.Second
	output, err := command.Output()
	line, _, _ := strings.Cut(string(output), "\n")
	return strings.TrimSpace(line), err
}

func (e executable) version(ctx context.Context) string {
	if banner, _ := e.banner(ctx); banner != "" {
		return banner
	}
	return "of unknown version"
}
