% Deliveries whose loads grow by implications. As a side constraint, some customers must not share a vehicle.
include "circuit.mzn";
int: vehicles;
int: capacity;
array [int] of float: x; % the customers, then the depot
array [int] of float: y;
array [int] of int: demand;
int: n = length(x) - 1;
function int: d(int: from, int: to) =
  let { int: a = min(from, n + 1); int: b = min(to, n + 1) } in
  round(sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b])));
set of int: Stop = 1..n + vehicles;

array [Stop] of var Stop: next;
array [1..n] of var 0..capacity: load;
constraint circuit(next);
constraint forall (c in 1..n) (load[c] >= demand[c]);
constraint forall (a, b in 1..n where a != b) (next[a] = b -> load[b] >= load[a] + demand[b]);

array [Stop] of var n + 1..n + vehicles: home;
constraint forall (s in Stop) (home[s] = if s > n then s else home[next[s]] endif);
constraint forall (a in 1..3) (home[a] != home[arg_min([if b = a then 1000000 else d(a, b) endif | b in 1..n])]);
solve minimize sum (s in Stop) ([d(s, t) | t in Stop][next[s]]);
