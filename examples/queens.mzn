% Place n queens so that none attacks another. Try -a to list all 92 ways.
include "globals.mzn";

int: n = 8;
array [1..n] of var 1..n: row;

constraint all_different(row);
constraint all_different([row[i] + i | i in 1..n]);
constraint all_different([row[i] - i | i in 1..n]);

solve :: int_search(row, first_fail, indomain_min) satisfy;
