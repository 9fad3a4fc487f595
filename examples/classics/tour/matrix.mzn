% A tour by predecessors, with a matrix of distances and a variable for each leg.
include "circuit.mzn";
array [int] of float: x;
array [int] of float: y;
int: n = length(x);
array [1..n, 1..n] of int: d = array2d(1..n, 1..n, [round(sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]))) | a, b in 1..n]);

array [1..n] of var 1..n: before;
array [1..n] of var 0..max(d): leg;
var int: total = sum(leg);
constraint circuit(before);
constraint forall (c in 1..n) (leg[c] = d[.., c][before[c]]);
solve minimize total;
