% A project with a side constraint: no two of every tenth task may start at one time.
include "all_different.mzn";
include "cumulative.mzn";
array [int] of int: capacity;
array [int] of int: duration;
array [int, int] of int: demand;
array [int] of set of int: successors;
set of int: Task = index_set(duration);

array [Task] of var 0..sum(duration): start;
var 0..sum(duration): makespan;
constraint forall (t in Task) (start[t] + duration[t] <= makespan /\ forall (s in successors[t]) (start[t] + duration[t] <= start[s]));
constraint forall (r in index_set(capacity)) (cumulative(start, duration, demand[.., r], capacity[r]));
constraint all_different([start[t] | t in Task where t mod 10 = 2]);
constraint start[3] + start[4] >= 6;
solve minimize makespan;
