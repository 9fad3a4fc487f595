% The flexible job shop with a variable for each mode. As a side constraint, the first two operations of a job use different machines.
include "cumulative.mzn";
array [int] of int: job;
array [int] of set of int: modes;
array [int] of int: machine;
array [int] of int: duration;
set of int: Operation = index_set(job);
set of int: Mode = index_set(machine);
int: horizon = sum (o in Operation) (max (k in modes[o]) (duration[k]));

array [Operation] of var 0..horizon: start;
array [Operation] of var Mode: mode;
array [Operation] of var int: length = [duration[mode[o]] | o in Operation];
array [Operation] of var int: place = [machine[mode[o]] | o in Operation];
var 0..horizon: makespan;
constraint forall (o in Operation) (
  mode[o] in modes[o] /\ start[o] + length[o] <= if o < max(Operation) /\ job[o + 1] = job[o] then start[o + 1] else makespan endif
);
constraint forall (m in 1..max(machine)) (
  let { set of int: able = {o | o in Operation where exists (k in modes[o]) (machine[k] = m)} } in
  cumulative([start[o] | o in able], [length[o] | o in able], [bool2int(place[o] = m) | o in able], 1)
);
constraint forall (o in Operation where (o = 1 \/ job[o - 1] != job[o]) /\ card(modes[o]) > 1) (place[o] != place[o + 1]);
solve minimize makespan;
