% Deliveries with a partial circuit for each vehicle, through the depot at 0.
include "subcircuit.mzn";
int: vehicles;
int: capacity;
array [int] of float: x; % the customers, then the depot
array [int] of float: y;
array [int] of int: demand;
int: n = length(x) - 1;
function int: d(int: from, int: to) =
  let { int: a = (from + n) mod (n + 1) + 1; int: b = (to + n) mod (n + 1) + 1 } in
  round(sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b])));
array [0..n, 0..n] of int: distance = array2d(0..n, 0..n, [d(a, b) | a, b in 0..n]);

array [1..vehicles, 0..n] of var 0..n: next;
constraint forall (v in 1..vehicles) (
  subcircuit(next[v, ..]) /\
  sum (c in 1..n) (demand[c] * (next[v, c] != c)) <= capacity /\
  forall (c in 1..n) (next[v, c] != c -> next[v, 0] != 0)
);
constraint forall (c in 1..n) (sum (v in 1..vehicles) (next[v, c] != c) = 1);
solve minimize sum (v in 1..vehicles, a in 0..n) (distance[a, ..][next[v, a]]);
