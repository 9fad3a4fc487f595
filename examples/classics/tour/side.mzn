% A tour with side constraints: one leg is given, and few legs may join two cities with even numbers.
include "circuit.mzn";
array [int] of float: x;
array [int] of float: y;
int: n = length(x);
function int: d(int: a, int: b) = round(sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b])));

array [1..n] of var 1..n: next;
constraint circuit(next);
constraint next[1] = arg_min([if b = 1 then 1000000 else d(1, b) endif | b in 1..n]);
constraint sum (a in 1..n where a mod 2 = 0) (next[a] in {b | b in 1..n where b mod 2 = 0}) <= 23 * n div 100;
solve minimize sum (a in 1..n) ([d(a, b) | b in 1..n][next[a]]);
