% Take the job that can start first, give it a machine, and start it as early as it can.
include "chuffed.mzn";

array [1..4] of int: release = [4, 0, 1, 2];
array [1..4] of var 0..20: start;
array [1..4] of var 1..2: machine;

constraint forall (j in 1..4) (start[j] >= release[j]);
constraint forall (i, j in 1..4 where i < j) (machine[i] = machine[j] -> abs(start[i] - start[j]) >= 3);

solve :: priority_search(
  start, [int_search([start[j], machine[j]], input_order, indomain_min) | j in 1..4], smallest, complete
) satisfy;
