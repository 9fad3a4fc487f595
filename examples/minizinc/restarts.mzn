% A neighbourhood search, written in the model: each restart keeps about half of the best solution. Needs MiniZinc 2.10.
include "experimental/on_restart.mzn";

array [1..6] of var 0..9: x;
constraint sum(x) <= 20;
constraint basic_lns(forall (i in 1..6) (uniform_on_restart(0, 1) = 1 -> x[i] = sol(x[i])));

solve :: restart_luby(10) maximize sum (i in 1..6) (i * x[i]);
