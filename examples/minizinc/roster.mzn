% Three nurses, five days, and no solution. Ask why: clingcon-go explain roster.mzn
array [1..3, 1..5] of var bool: works;
constraint :: "cover" forall (d in 1..5) (sum(works[.., d]) >= 2);
constraint :: "rest" forall (n in 1..3, d in 1..3) (sum(works[n, d..d + 2]) <= 2);
constraint :: "leave" sum(works[1, 2..4]) = 0;
