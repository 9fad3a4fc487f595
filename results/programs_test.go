package results_test

import "testing"

func TestAnswerSetsAreChecked(t *testing.T) {
	need(t, "clingo")
	t.Parallel()
	suite := folder(t, map[string]string{
		"cover/encoding.lp": `{ in(X) : item(X) } . :- not in(1), not in(2). #minimize { X@2 : in(X); 1@1 : in(1) }.
			#show in/1. #show "no three" : not in(3).`,
		"cover/three.lp": `item(1..3).`,
	})
	says := func(name, atoms, cost string) string {
		return name + "=" + script(t, name, `printf 'Solving...\nAnswer: 1\n`+atoms+`\nOptimization: `+cost+`\nSATISFIABLE\n'; exit 10`)
	}
	out := t.TempDir()
	mustBench(t, "run", suite, "-o", out, "-t", "1m", "-e", "clingo",
		"-e", says("modest", `in(2) "no three"`, "2 0"),
		"-e", says("violating", `in(3)`, "3 0"),
		"-e", says("omitting", `in(2)`, "2 0"),
		"-e", says("inventing", `in(2) in(4) "no three"`, "2 0"),
		"-e", says("boasting", `in(2) "no three"`, "1 0"),
		"-e", "mute="+script(t, "mute", "true"))
	expect(t, out, map[string]string{
		"clingo three":    "optimal finished 1 1 valid",
		"modest three":    "solved finished 2 0 valid",
		"violating three": "solved finished 3 0 invalid",
		"omitting three":  "solved finished 2 0 invalid",
		"inventing three": "solved finished 2 0 invalid",
		"boasting three":  "solved finished 1 0 invalid",
		"mute three":      "unknown crash",
	})
}

func TestIncrementalProgramsAreDrivenAndChecked(t *testing.T) {
	need(t, "clingo")
	t.Parallel()
	suite := folder(t, map[string]string{
		"walk/encoding.asp": "at(0,0). #show at/2.\n#program step(t).\n{ at(X+1,t); at(X+2,t) } = 1 :- at(X,t-1).\n" +
			"#program check(t).\n:- query(t), goal(G), not at(G+extra,t).\n",
		"walk/five.asp": "goal(5).",
	})
	early := script(t, "early", `printf 'Solving...\nSolving...\nAnswer: 1\nat(0,0) at(2,1)\nSATISFIABLE\n'; exit 10`)
	out := t.TempDir()
	mustBench(t, "run", suite, "-o", out, "-t", "1m", "-e", "clingo=clingo -c extra=1", "-e", "early="+early+" -c extra=1")
	expect(t, out, map[string]string{"clingo five": "solved finished valid", "early five": "solved finished invalid"})
}

func TestIntegerAssignmentsAreChecked(t *testing.T) {
	need(t, "clingcon")
	t.Parallel()
	suite := folder(t, map[string]string{"c/sum.lp": `&dom{1..5} = x. &dom{1..5} = y. &sum{x; y} >= 7. &minimize{x}.`})
	liar := script(t, "liar", `printf 'Solving...\nAnswer: 1\n\nAssignment:\nx=1 y=5\nCost: 1\nSATISFIABLE\n'; exit 10`)
	out := t.TempDir()
	mustBench(t, "run", suite, "-o", out, "-t", "1m", "-e", "clingcon=clingcon 0", "-e", "liar="+liar)
	expect(t, out, map[string]string{"clingcon sum": "optimal finished 2 valid", "liar sum": "solved finished 1 invalid"})
}
