% Four jobs each visit three machines in their own order. Finish all of them
% as early as possible.
include "globals.mzn";

set of int: Job = 1..4;
set of int: Step = 1..3;
enum Machine = {saw, drill, paint};

array [Job, Step] of Machine: machine =
  [| saw, drill, paint | drill, saw, paint | saw, paint, drill | paint, drill, saw |];
array [Job, Step] of int: duration =
  [| 3, 2, 2 | 4, 1, 3 | 2, 4, 3 | 1, 3, 4 |];

array [Job, Step] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall (j in Job, s in Step) (
  start[j, s] + duration[j, s] <= if s < max(Step) then start[j, s + 1] else makespan endif
);
constraint forall (m in Machine) (
  disjunctive(
    [start[j, s] | j in Job, s in Step where machine[j, s] = m],
    [duration[j, s] | j in Job, s in Step where machine[j, s] = m]
  )
);

solve minimize makespan;

output ["makespan = \(makespan)\n"] ++
  ["job \(j):" ++ concat([" \(machine[j, s]) at \(start[j, s])" | s in Step]) ++ "\n" | j in Job];
