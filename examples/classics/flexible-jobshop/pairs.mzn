% The flexible job shop with a disjunction for each pair of modes on one machine.
array [int] of int: job;
array [int] of set of int: modes;
array [int] of int: machine;
array [int] of int: duration;
set of int: Operation = index_set(job);
set of int: Mode = index_set(machine);
int: horizon = sum (o in Operation) (max (k in modes[o]) (duration[k]));

array [Operation] of var 0..horizon: start;
array [Mode] of var bool: chosen;
array [Mode] of Operation: owner = [o | o in Operation, k in modes[o]];
var 0..horizon: makespan;
constraint forall (o in Operation) (
  sum (k in modes[o]) (chosen[k]) = 1 /\
  forall (k in modes[o]) (
    chosen[k] -> start[o] + duration[k] <= if o < max(Operation) /\ job[o + 1] = job[o] then start[o + 1] else makespan endif
  )
);
constraint forall (k, l in Mode where k < l /\ machine[k] = machine[l] /\ job[owner[k]] != job[owner[l]]) (
  chosen[k] /\ chosen[l] -> start[owner[k]] + duration[k] <= start[owner[l]] \/ start[owner[l]] + duration[l] <= start[owner[k]]
);
solve minimize makespan;
