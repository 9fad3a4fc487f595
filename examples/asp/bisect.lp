% A script finds the shortest schedule of three jobs on one machine by halving
% the deadline, and reads each schedule's end from its model.
#script (python)
from clingo import Function, Number

def main(ctl):
    ctl.ground([("base", [])])
    ends = []
    low, high = 0, 100
    while low < high:
        deadline = (low + high) // 2
        ctl.ground([("deadline", [Number(deadline)])])
        due = Function("due", [Number(deadline)])
        result = ctl.solve(assumptions=[(due, True)], on_model=lambda m: ends.append(m.assignment[Function("end")]))
        if result.satisfiable:
            high = ends[-1]
        else:
            low = deadline + 1
    print("The shortest schedule ends at", high)
#end.

job(a,3). job(b,5). job(c,4).
&dom { 0..100 } = start(J) :- job(J,_).
&dom { 0..100 } = end.
&disjoint { start(J)@D : job(J,D) }.
&sum { start(J); D } <= end :- job(J,D).
#show.

#program deadline(d).
{ due(d) }.
&sum { end } <= d :- due(d).
