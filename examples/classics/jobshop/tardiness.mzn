% The job shop with setup times, and a weighted sum of tardiness.
int: jobs;
int: machines;
array [1..jobs, 1..machines] of 1..machines: machine;
array [1..jobs, 1..machines] of int: duration;

array [1..jobs, 1..machines] of var 0..sum(duration): start;
function int: setup(int: from, int: to) = (3 * from + 7 * to) mod 10;
constraint forall (j in 1..jobs, k in 2..machines) (start[j, k] >= start[j, k - 1] + duration[j, k - 1]);
constraint forall (i, j in 1..jobs where i < j, k, l in 1..machines where machine[i, k] = machine[j, l]) (
  start[i, k] + duration[i, k] + setup(i, j) <= start[j, l] \/ start[j, l] + duration[j, l] + setup(j, i) <= start[i, k]
);
solve minimize sum (j in 1..jobs) ((1 + j mod 3) * max(0, start[j, machines] + duration[j, machines] - 3 * sum(duration[j, ..]) div 2));
