package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

var updateOptionsPage = flag.Bool("update", false, "rewrite docs/options.md from the option table")

const optionsPageHead = `# Options

These are the options of ` + "`clingcon-go [flags] FILE`" + `. Through ` + "`minizinc`" + `, give a flag that has a short form by
that form, and any other as ` + "`--name value`" + `, without ` + "`=`" + `. The other commands list theirs under ` + "`--help`" + `.

<!-- Made from the option table by: go test ./cmd/clingcon-go -run OptionsPage -update -->

| Flag | Default | Meaning |
|---|---|---|
`

const researchHead = `
## For research

These change [the preprocessing](preprocessing.md). The defaults measure best.

| Flag | Default | Meaning |
|---|---|---|
`

func optionsPage() string {
	page := optionsPageHead
	defaultSettings().flags().VisitAll(func(f *pflag.Flag) {
		if isForResearch(f) && !strings.Contains(page, researchHead) {
			page += researchHead
		}
		argument, help := pflag.UnquoteUsage(f)
		usage, initial := strings.TrimSpace("--"+f.Name+" "+argument), "`"+f.DefValue+"`"
		if f.Shorthand != "" {
			usage = "-" + f.Shorthand + ", " + usage
		}
		if f.NoOptDefVal != "" || f.DefValue == "" {
			initial = ""
		}
		cells := strings.NewReplacer("|", `\|`)
		page += fmt.Sprintf("| `%s` | %s | %s. |\n", cells.Replace(usage), initial, cells.Replace(strings.ToUpper(help[:1])+help[1:]))
	})
	return page
}

func TestOptionsPageIsCurrent(t *testing.T) {
	const path = "../../docs/options.md"
	if *updateOptionsPage {
		if err := os.WriteFile(path, []byte(optionsPage()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if page, err := os.ReadFile(path); err != nil || string(page) != optionsPage() {
		t.Errorf("%s is out of date (%v); run: go test ./cmd/clingcon-go -run OptionsPage -update", path, err)
	}
}

// A default that the help and the solver configuration show must be accepted.
func TestEveryDefaultParses(t *testing.T) {
	defaultSettings().flags().VisitAll(func(f *pflag.Flag) {
		if err := f.Value.Set(f.DefValue); err != nil || f.Value.String() != f.DefValue {
			t.Errorf("--%s %s gives %s, %v", f.Name, f.DefValue, f.Value, err)
		}
	})
}
