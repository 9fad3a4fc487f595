% tour.mzn without rules.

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

% Numbering the cities along the tour rules out shorter cycles.
constraint let { array[1..n] of var 1..n: place } in
  place[1] = 1 /\ forall(i in 1..n, j in 2..n)(road[i, j] -> place[j] = place[i] + 1);

solve satisfy;
