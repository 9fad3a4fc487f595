% Hamiltonian tours within a budget. The model gives each city one road in and one
% out; the rules say that the roads form a single tour.
include "clingcon.mzn";

int: n = 5;
% 0 means that there is no road.
array[1..n, 1..n] of int: toll = [|
  0, 3, 0, 7, 4 |
  2, 0, 5, 0, 9 |
  8, 6, 0, 1, 2 |
  0, 4, 1, 0, 3 |
  6, 0, 7, 2, 0 |];
int: budget = 25;

array[1..n, 1..n] of var bool: road;
constraint forall(i, j in 1..n where toll[i, j] = 0)(not road[i, j]);
constraint forall(i in 1..n)(sum(road[i, ..]) = 1 /\ sum(road[.., i]) = 1);
constraint sum(i, j in 1..n)(toll[i, j] * road[i, j]) <= budget;

constraint asp_facts("city", 1..n);
constraint asp_input("road", road);
constraint asp_program("reached(1). reached(Y) :- reached(X), road(X,Y).");
constraint asp_program(":- city(X), not reached(X).");

solve satisfy;
