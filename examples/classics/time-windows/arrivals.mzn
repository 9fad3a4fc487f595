% Time windows by successors, with a time of arrival and one at which the service begins.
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
array [Stop] of var 0..capacity: load;
array [Stop] of var 0..closes[n + 1]: arrives;
array [1..n] of var int: begins = [max(arrives[c], opens[c]) | c in 1..n];
array [Stop] of var int: leg = [[d(s, t) | t in Stop][next[s]] | s in Stop];
constraint circuit(next);
constraint forall (s in n + 1..n + vehicles) (arrives[next[s]] = leg[s]);
constraint forall (c in 1..n) (
  begins[c] <= closes[c] /\
  arrives[next[c]] = begins[c] + service[c] + leg[c] /\
  load[c] >= demand[c] /\
  load[next[c]] >= if next[c] > n then 0 else load[c] + [if t > n then 0 else demand[t] endif | t in Stop][next[c]] endif
);
solve minimize sum(leg);
