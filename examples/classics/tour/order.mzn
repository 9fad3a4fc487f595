% A tour as the city at each place.
include "all_different.mzn";
array [int] of float: x;
array [int] of float: y;
int: n = length(x);
array [1..n, 1..n] of int: d = array2d(1..n, 1..n, [round(sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]))) | a, b in 1..n]);

array [1..n] of var 1..n: city;
constraint all_different(city) /\ city[1] = 1;
solve minimize sum (k in 1..n) (d[city[k], city[k mod n + 1]]);
