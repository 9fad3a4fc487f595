% The job shop with a disjunction for each pair of operations, and the makespan as a maximum.
int: jobs;
int: machines;
array [1..jobs, 1..machines] of 1..machines: machine;
array [1..jobs, 1..machines] of int: duration;

array [1..jobs, 1..machines] of var 0..sum(duration): start;
constraint forall (j in 1..jobs, k in 2..machines) (start[j, k] >= start[j, k - 1] + duration[j, k - 1]);
constraint forall (i, j in 1..jobs where i < j, k, l in 1..machines where machine[i, k] = machine[j, l]) (
  start[i, k] + duration[i, k] <= start[j, l] \/ start[j, l] + duration[j, l] <= start[i, k]
);
solve minimize max (j in 1..jobs) (start[j, machines] + duration[j, machines]);
