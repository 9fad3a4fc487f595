% Time windows by implications. As a side constraint, few legs may be long.
include "circuit.mzn";
int: vehicles;
int: capacity;
array [int] of float: x; % the customers, then the depot
array [int] of float: y;
array [int] of int: demand;
array [int] of int: opens;
array [int] of int: closes;
array [int] of int: service;
int: n = length(x) - 1;
function int: d(int: from, int: to) =
  let { int: a = min(from, n + 1); int: b = min(to, n + 1) } in
  floor(10 * sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b])));
set of int: Stop = 1..n + vehicles;

array [Stop] of var Stop: next;
array [1..n] of var 0..capacity: load;
array [1..n] of var 0..max(closes): begins;
array [Stop] of var int: leg = [[d(s, t) | t in Stop][next[s]] | s in Stop];
constraint circuit(next);
constraint forall (c in 1..n) (
  load[c] >= demand[c] /\ begins[c] in max(opens[c], d(n + 1, c))..closes[c] /\
  (next[c] > n -> begins[c] + service[c] + d(c, n + 1) <= closes[n + 1])
);
constraint forall (a, b in 1..n where a != b) (
  next[a] = b -> load[b] >= load[a] + demand[b] /\ begins[b] >= begins[a] + service[a] + d(a, b)
);
constraint sum (c in 1..n) (next[c] <= n /\ leg[c] > 200) <= n div 10;
solve minimize sum(leg);
