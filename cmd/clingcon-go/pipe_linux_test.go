package main

import (
	"bufio"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/fznsolve"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
)

func TestSlowReaderGetsTheLatestSolution(t *testing.T) {
	problem, err := flatzinc.Read(t.Context(), strings.NewReader("var 2..9: x :: output_var;\nsolve minimize x;\n"), flatzinc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	from, to, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer from.Close()
	defer to.Close()
	p := &printer{settings: defaultSettings(), out: to, log: io.Discard}
	p.intermediate = true
	if err := p.start(problem, nil); err != nil {
		t.Fatal(err)
	}
	for x := int64(9); x >= 2; x-- {
		p.solution(fznsolve.Solution{Values: model.Assignment{1, x}})
	}
	lines := bufio.NewScanner(from)
	for _, want := range []string{"x = 9;", "----------", "x = 2;", "----------"} {
		if lines.Scan(); lines.Text() != want {
			t.Fatalf("read %q, want %q", lines.Text(), want)
		}
	}
}
