% Deliveries with no copies of the depot: each route ends at 0, and the loads rule out cycles.
include "alldifferent_except_0.mzn";
int: vehicles;
int: capacity;
array [int] of float: x; % the customers, then the depot
array [int] of float: y;
array [int] of int: demand;
int: n = length(x) - 1;
function int: d(int: from, int: to) =
  let { int: a = min(from, n + 1); int: b = min(to, n + 1) } in
  round(sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b])));

array [1..n] of var 0..n: previous;
array [0..n] of var 0..capacity: load;
array [1..n] of var bool: last = [not exists (b in 1..n) (previous[b] = a) | a in 1..n];
constraint alldifferent_except_0(previous) /\ load[0] = 0;
constraint forall (c in 1..n) (previous[c] != c /\ load[c] = load[previous[c]] + demand[c]);
constraint sum (c in 1..n) (previous[c] = 0) <= vehicles;
solve minimize sum (c in 1..n) (array1d(0..n, [d(n + 1, c)] ++ [d(a, c) | a in 1..n])[previous[c]] + last[c] * d(c, n + 1));
