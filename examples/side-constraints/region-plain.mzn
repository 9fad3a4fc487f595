% region.mzn without rules.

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

% Each chosen plot but the entrance has a chosen neighbour that is nearer to it.
constraint let { array[1..rows, 1..columns] of var 0..size: distance } in
  forall(r in 1..rows, c in 1..columns where r + c > 2)(
    chosen[r, c] -> exists(i in 1..rows, j in 1..columns where abs(i - r) + abs(j - c) = 1)(
      chosen[i, j] /\ distance[i, j] < distance[r, c]));

solve satisfy;
