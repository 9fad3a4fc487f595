% The job shop with cumulatives and ends. As side constraints, one worker does the first operations
% of three jobs, and the last job must not take too long.
include "cumulative.mzn";
int: jobs;
int: machines;
array [1..jobs, 1..machines] of 1..machines: machine;
array [1..jobs, 1..machines] of int: duration;

array [1..jobs, 1..machines] of var 0..sum(duration): start;
array [1..jobs, 1..machines] of var 0..sum(duration): end;
var 0..sum(duration): makespan;
constraint forall (j in 1..jobs, k in 1..machines) (
  end[j, k] = start[j, k] + duration[j, k] /\ end[j, k] <= if k < machines then start[j, k + 1] else makespan endif
);
constraint forall (m in 1..machines) (cumulative(array1d(start), array1d(duration), [bool2int(u = m) | u in machine], 1));
constraint cumulative(start[1..3, 1], duration[1..3, 1], [1, 1, 1], 1);
constraint end[jobs, machines] - start[jobs, 1] <= sum(duration[jobs, ..]) + sum(duration) div (2 * machines);
solve minimize makespan;
