% A project by the ends of its tasks, with redundant disjunctions for those that cannot overlap.
include "cumulative.mzn";
array [int] of int: capacity;
array [int] of int: duration;
array [int, int] of int: demand;
array [int] of set of int: successors;
set of int: Task = index_set(duration);

array [Task] of var 0..sum(duration): end;
array [Task] of var int: start = [end[t] - duration[t] | t in Task];
constraint forall (t in Task) (start[t] >= max([0] ++ [end[p] | p in Task where t in successors[p]]));
constraint forall (r in index_set(capacity)) (
  let { set of int: users = {t | t in Task where demand[t, r] > 0 /\ duration[t] > 0} } in
  cumulative([start[t] | t in users], [duration[t] | t in users], [demand[t, r] | t in users], capacity[r])
);
constraint forall (a, b in Task where a < b /\ exists (r in index_set(capacity)) (demand[a, r] + demand[b, r] > capacity[r])) (
  end[a] <= start[b] \/ end[b] <= start[a]
);
solve minimize max(end);
