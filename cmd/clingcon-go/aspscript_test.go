package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// pigeons has no model, which takes any solver long to prove.
const pigeons = "1 { in(P,1..19) } 1 :- P = 1..20. :- in(P,H), in(Q,H), P < Q."

// Each script has grounded the base part of its program, with c as its Control.
var scripts = []struct{ name, program, python, lua, want string }{
	{"results", "{a}. :- not a. #program more. :- a.",
		`r = c.solve(); print(r, r.satisfiable, r.unsatisfiable, r.unknown, r.interrupted)
		c.ground([("more", [])]); r = c.solve(); print(r, r.satisfiable, r.exhausted, c.is_conflicting)`,
		`r = c:solve(); print(r, r.satisfiable, r.unsatisfiable, r.unknown, r.interrupted)
		c:ground({{"more", {}}}); r = c:solve(); print(r, r.satisfiable, r.exhausted, c.is_conflicting)`,
		"sat true false false false unsat false true true"},
	{"assumptions", "{a;b}. :- a, b.",
		`print(c.solve(assumptions=[(F("a"), True), (F("b"), True)], on_core=lambda core: print(len(core))))
		c.solve([(F("b"), True)], print)`,
		`print(c:solve{assumptions={{F("a"), true}, {F("b"), true}}, on_core=function(core) print(#core) end})
		c:solve{assumptions={{F("b"), true}}, on_model=print}`,
		"2 unsat b"},
	{"parts of a model", "f. {a;b}. :- not a. :- b. &dom{3}=x. #minimize{2@5:a}. #show a/0. #show b/0. #show t(1):a.",
		`def see(m):
			for kind in "atoms", "shown", "terms", "theory": print(*sorted(map(str, m.symbols(**{kind: True}))), end=" / ")
			print(*m.symbols(shown=True, complement=True), m.contains(F("f")), m.contains(F("b")), m.cost[0], m.number, m.assignment[F("x")])
		c.solve(on_model=see)`,
		`c:solve{on_model=function(m)
			for _, kind in ipairs{"atoms", "shown", "terms", "theory"} do
				local names = {}
				for i, s in ipairs(m:symbols{[kind]=true}) do names[i] = tostring(s) end
				table.sort(names); io.write(table.concat(names, " "), " / ")
			end
			print(m:symbols{shown=true, complement=true}[1], m:contains(F("f")), m:contains(F("b")), m.cost[1], m.number, m.assignment.x)
		end}`,
		"a f / a t(1) / t(1) / __csp(x,3) / b true false 2 1 3"},
	{"configuration", "{a;b;c}. #minimize{1:a}.",
		`def count(): c.solve(); print(int(c.statistics["summary"]["models"]["enumerated"]))
		c.configuration.solve.opt_mode = "ignore"; count()
		c.configuration.solve.models = 0; count()
		c.configuration.solve.opt_mode = "enum,0"; count()
		c.configuration.solve.models = "3"; count()`,
		`local function count() c:solve(); print(c.statistics.summary.models.enumerated) end
		c.configuration.solve.opt_mode = "ignore"; count()
		c.configuration.solve.models = 0; count()
		c.configuration.solve.opt_mode = "enum,0"; count()
		c.configuration.solve.models = "3"; count()`,
		"1 8 4 3"},
	{"a handle", "{a(1..60)}.",
		`c.configuration.solve.models = 0
		with c.solve(yield_=True) as h:
			for m in h:
				print(m.number)
				if m.number == 2: break
		h = c.solve(yield_=True); print(h.get(), h.model().number)
		print(c.solve(on_model=lambda m: m.number < 5).exhausted)`,
		`c.configuration.solve.models = 0
		local h = c:solve{yield=true}
		for m in h:iter() do print(m.number); if m.number == 2 then break end end
		h:close()
		h = c:solve{yield=true}; print(h:get(), h:model().number)
		print(c:solve{on_model=function(m) return m.number < 5 end}.exhausted)`,
		"1 2 sat 1 false"},
	{"consequences", "{a;b}. :- b. c :- a. c :- not a.",
		`c.configuration.solve.enum_mode = "cautious"; c.solve(on_last=lambda m: print(m, m.contains(F("a"))))`,
		`c.configuration.solve.enum_mode = "cautious"; c:solve{on_last=function(m) print(m, m:contains(F("a"))) end}`,
		"c false"},
	{"added text counts equal elements", "",
		`c.add("p", [], "&sum{1;1} = x."); c.load(FILE); c.ground([("p", [])]); c.solve(on_model=lambda m: print(*m.symbols(theory=True)))`,
		`c:add("p", {}, "&sum{1;1} = x."); c:load(FILE); c:ground({{"p", {}}}); c:solve{on_model=function(m) print(table.unpack(m:symbols{theory=true})) end}`,
		"__csp(x,2) __csp(y,3)"},
	{"an atom that cleanup has forgotten", "{b}. :- b. a :- b. #program more. {c}. a :- c. :- not c.",
		`c.solve(); c.cleanup(); c.ground([("more", [])]); c.solve(on_model=print)`,
		`c:solve(); c:cleanup(); c:ground({{"more", {}}}); c:solve{on_model=print}`,
		"a c"},
	{"grounding after the last call", "#program more. a.",
		`print(c.solve()); c.ground([("more", [])])`, `print(c:solve()); c:ground({{"more", {}}})`, "sat"},
	{"many models", "{a(1..12)}.",
		`c.configuration.solve.models = 0; seen = set()
		def see(m): seen.add((m.number, str(m))); return m.number < 3000
		r = c.solve(on_model=see); print(len(seen), len({s for _, s in seen}), r.exhausted, int(c.statistics["summary"]["models"]["enumerated"]))
		print(sum(m.contains(F("a", [clingo.Number(1)])) for m in c.solve(yield_=True)), int(c.statistics["accu"]["models"]["enumerated"]))
		c.configuration.solve.models = 150; c.solve(on_last=lambda m: print(m.number))`,
		`c.configuration.solve.models = 0; local seen, count, last = {}, 0, 0
		local r = c:solve{on_model=function(m)
			if not seen[tostring(m)] then count = count + 1 end
			seen[tostring(m)], last = true, m.number
			return m.number < 3000
		end}
		print(last, count, r.exhausted, c.statistics.summary.models.enumerated); count = 0
		for m in c:solve{yield=true}:iter() do count = count + (m:contains(F("a", {1})) and 1 or 0) end
		print(count, c.statistics.accu.models.enumerated)
		c.configuration.solve.models = 150; c:solve{on_last=function(m) print(m.number) end}`,
		"3000 3000 false 3000 2048 7096 150"},
	{"a tuple that is removed and grounded again", "1{a;b}1. :~ a. [1,t] #maximize{2,u:b; 0:a}. #program more. :~ b. [1,t] #minimize{-2,u:a,@id(1)=1}.",
		`class Context:
			def id(self, x): return x
		def show(): c.solve(on_last=lambda m: print(m, *m.cost)); print(*map(int, c.statistics["summary"]["lower"]))
		show(); c.remove_minimize(); c.ground([("more", [])], Context()); show()
		c.remove_minimize(); c.solve(on_model=lambda m: print(m.cost))`,
		`local function show() c:solve{on_last=function(m) print(m, m.cost[1]) end}; print(c.statistics.summary.lower[1]) end
		show(); c:remove_minimize(); c:ground({{"more", {}}}, {id=function(...) return 1 end}); show()
		c:remove_minimize(); c:solve{on_model=function(m) print("[" .. table.concat(m.cost) .. "]") end}`,
		"b -2 -2 a -2 -2 []"},
	{"projections", "{a;b;d}. #project a.",
		`c.configuration.solve.models = 0; c.configuration.solve.project = "auto"
		def count(): c.solve(); print(int(c.statistics["summary"]["models"]["enumerated"]))
		count(); c.replace_project([F("b"), F("d"), F("z")]); count(); c.replace_project([F("d")]); count(); c.remove_project(); count()`,
		`c.configuration.solve.models = 0; c.configuration.solve.project = "auto"
		local function count() c:solve(); print(c.statistics.summary.models.enumerated) end
		count(); c:replace_project{F("b"), F("d"), F("z")}; count(); c:replace_project{F("d")}; count(); c:remove_project(); count()`,
		"2 4 2 8"},
	{"what is a consequence", "{a;b;d}. :- not a. :- b.",
		`def see(m): print(*(m.is_consequence(c.symbolic_atoms[F(name)].literal) for name in "ab"))
		c.solve(on_model=see); c.configuration.solve.enum_mode = "cautious"
		c.solve(on_model=lambda m: see(m) if m.number == 1 else None, on_last=see)`,
		`local function see(m) print(m:is_consequence(c.symbolic_atoms:lookup(F("a")).literal), m:is_consequence(c.symbolic_atoms:lookup(F("b")).literal)) end
		c:solve{on_model=see}; c.configuration.solve.enum_mode = "cautious"
		c:solve{on_model=function(m) if m.number == 1 then print(tostring(m:is_consequence(1)):gsub("nil", "none"), false) end end, on_last=see}`,
		"true false none false true false"},
	{"a statistic that there is not", "", `c.solve(); c.statistics["problem"]["lp"]["gammas"]`, `c:solve(); print(c.statistics.problem.lp.gammas)`,
		"error: the statistic problem.lp.gammas is not supported"},
	{"a cancelled search", pigeons,
		`with c.solve(async_=True, on_finish=print) as h:
			print(h.wait(0.05)); h.cancel(); print(h.get().interrupted)`, "", "false unknown true"},
	{"a propagator", "", `c.register_propagator(object())`, `c:register_propagator({})`, "error: propagator"},
	{"a clause in a callback", "", `c.solve(on_model=lambda m: m.context.add_clause([]))`,
		`c:solve{on_model=function(m) m.context:add_clause({}) end}`, "error: add_clause"},
	{"solving in a callback", "", `c.solve(on_model=lambda m: c.solve())`, `c:solve{on_model=function() c:solve() end}`, "error: call"},
	{"an exit during a search", pigeons, `import os, time; h = c.solve(async_=True); time.sleep(0.05); os._exit(3)`, "", "error: exit status 3"},
}

func TestScriptsDriveTheSolver(t *testing.T) {
	file := filepath.Join(t.TempDir(), "loaded.lp")
	if err := os.WriteFile(file, []byte("#program p. &sum{1;1;1} = y."), 0o644); err != nil {
		t.Fatal(err)
	}
	banner, _ := exec.CommandContext(t.Context(), "clingo", "--version").Output()
	for _, s := range scripts {
		for language, body := range map[string]string{"Python": s.python, "Lua": s.lua} {
			if body == "" {
				continue
			}
			t.Run(s.name+" in "+language, func(t *testing.T) {
				if !strings.Contains(string(banner), "with "+language) {
					t.Skip("there is no clingo with " + language)
				}
				frame := "#script (python)\nimport clingo\nfrom clingo import Function as F\nFILE = %q\ndef main(c):\n\t\tc.ground([('base', [])])\n\t\t%s\n#end.\n"
				if language == "Lua" {
					frame = "#script (lua)\nF = require('clingo').Function\nFILE = %q\nfunction main(c)\nc:ground({{'base', {}}})\n%s\nend\n#end.\n"
				}
				stdout, stderr, code := runASP(t, fmt.Sprintf(frame, file, body)+s.program, "--outf=3")
				got := strings.ToLower(strings.Join(strings.Fields(stdout), " "))
				if cause, fails := strings.CutPrefix(s.want, "error: "); fails && (code != 65 || !strings.Contains(stderr, cause)) || !fails && (got != s.want || code%10 != 0) {
					t.Errorf("got code %d and %q %s, want %q", code, got, stderr, s.want)
				}
			})
		}
	}
}

// The search runs ahead of such a script, but the output must not.
func TestScriptsPrintBetweenManyModels(t *testing.T) {
	if banner, _ := exec.CommandContext(t.Context(), "clingo", "--version").Output(); !strings.Contains(string(banner), "with Python") {
		t.Skip("there is no clingo with Python")
	}
	stdout, stderr, _ := runASP(t, `{a(1..11)}.
#script (python)
def main(c):
    c.ground([("base", [])])
    c.solve(on_model=lambda m: print("before", m.number, m) if m.number % 7 == 0 else None)
    for m in c.solve(yield_=True):
        if m.number % 7 == 0: print("after", m.number, m)
#end.`, "0")
	lines, checked := strings.Split(stdout, "\n"), 0
	for i, line := range lines {
		if words := strings.SplitN(line, " ", 3); words[0] == "before" || words[0] == "after" {
			at := map[string]int{"before": i + 1, "after": i - 2}[words[0]]
			if checked++; strings.Fields(lines[at])[1] != words[1] || lines[at+1] != words[2] {
				t.Fatalf("%q is beside %q", line, lines[at:at+2])
			}
		}
	}
	if checked != 2*(2048/7) {
		t.Errorf("it printed %d lines\n%s", checked, stderr)
	}
}
