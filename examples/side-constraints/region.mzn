% A nature reserve: choose plots that are worth enough, and that form one
% connected region around the entrance at (1,1).
include "clingcon.mzn";

int: rows = 3;
int: columns = 4;
array[1..rows, 1..columns] of int: worth = [|
  4, 0, 1, 5 |
  1, 2, 0, 1 |
  3, 0, 2, 6 |];
int: size = 6;
int: target = 14;

array[1..rows, 1..columns] of var bool: chosen;
constraint sum(chosen) = size;
constraint sum(r in 1..rows, c in 1..columns)(worth[r, c] * chosen[r, c]) >= target;
constraint chosen[1, 1];

constraint asp_input("chosen", chosen);
constraint asp_program(concat([
  "step(0,1; 1,0; 0,-1; -1,0).\n",
  "reached(1,1).\n",
  "reached(R+I,C+J) :- reached(R,C), step(I,J), chosen(R+I,C+J).\n",
  ":- chosen(R,C), not reached(R,C).\n"
]));

solve satisfy;
