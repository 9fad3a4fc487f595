% The flexible job shop with an optional task for each mode.
include "globals.mzn";
array [int] of int: job;
array [int] of set of int: modes;
array [int] of int: machine;
array [int] of int: duration;
set of int: Operation = index_set(job);
set of int: Mode = index_set(machine);
int: horizon = sum (o in Operation) (max (k in modes[o]) (duration[k]));

array [Operation] of var 0..horizon: start;
array [Operation] of var min(duration)..max(duration): length;
array [Mode] of var opt 0..horizon: option;
constraint forall (o in Operation) (alternative(start[o], length[o], [option[k] | k in modes[o]], [duration[k] | k in modes[o]]));
constraint forall (o in Operation where o > 1 /\ job[o - 1] = job[o]) (start[o - 1] + length[o - 1] <= start[o]);
constraint forall (m in array2set(machine)) (
  disjunctive([option[k] | k in Mode where machine[k] = m], [duration[k] | k in Mode where machine[k] = m])
);
solve minimize max (o in Operation) (start[o] + length[o]);
