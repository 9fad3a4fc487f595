% Deliveries with a first and a last stop for each vehicle, successors and predecessors, and a vehicle for each stop.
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
set of int: Stop = 1..n + 2 * vehicles;

array [Stop] of var Stop: next;
array [Stop] of var Stop: previous;
array [Stop] of var 1..vehicles: vehicle;
array [Stop] of var 0..capacity: load;
constraint circuit(next) /\ circuit(previous);
constraint forall (s in Stop) (next[previous[s]] = s /\ previous[next[s]] = s);
constraint forall (v in 1..vehicles) (
  next[n + vehicles + v] = n + v mod vehicles + 1 /\
  vehicle[n + v] = v /\ vehicle[n + vehicles + v] = v /\
  load[n + v] = 0 /\ load[next[n + v]] = 0
);
constraint forall (c in 1..n) (
  vehicle[next[c]] = vehicle[c] /\ vehicle[previous[c]] = vehicle[c] /\ load[c] + demand[c] = load[next[c]]
);
solve minimize sum (s in 1..n + vehicles) ([d(s, t) | t in Stop][next[s]]);
