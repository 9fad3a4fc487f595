% The most valuable connected region of an n by n grid that has its first corner.
% scripts/generate-suites writes data for it.
include "clingcon.mzn";

int: n;
set of int: Plot = 1..n * n;
array[Plot] of int: worth;
array[int] of Plot: from = [p | p in Plot where p mod n > 0] ++ [p | p in 1..n * n - n];
array[int] of Plot: to = [p + 1 | p in Plot where p mod n > 0] ++ [p + n | p in 1..n * n - n];

array[Plot] of var bool: chosen;
constraint chosen[1];
solve maximize sum(p in Plot)(worth[p] * chosen[p]);

constraint asp_facts("from", from);
constraint asp_facts("to", to);
constraint asp_input("chosen", chosen);
constraint asp_program(concat([
  "next(P,Q; Q,P) :- from(E,P), to(E,Q).\n",
  "reached(1).\n",
  "reached(Q) :- reached(P), next(P,Q), chosen(Q).\n",
  ":- chosen(P), not reached(P).\n"
]));
