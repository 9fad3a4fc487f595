% grid-rules.mzn with MiniZinc's global constraint in place of the rules.
include "connected.mzn";

int: n;
set of int: Plot = 1..n * n;
array[Plot] of int: worth;
array[int] of Plot: from = [p | p in Plot where p mod n > 0] ++ [p | p in 1..n * n - n];
array[int] of Plot: to = [p + 1 | p in Plot where p mod n > 0] ++ [p + n | p in 1..n * n - n];

array[Plot] of var bool: chosen;
constraint chosen[1];
solve maximize sum(p in Plot)(worth[p] * chosen[p]);

constraint connected(from, to, chosen, [chosen[from[e]] /\ chosen[to[e]] | e in index_set(from)]);
