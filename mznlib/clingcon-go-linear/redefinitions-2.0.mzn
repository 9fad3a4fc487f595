predicate bool_clause_reif(array [int] of var bool: xs, array [int] of var bool: ys, var bool: b);

predicate array_int_maximum(var int: m, array [int] of var int: xs) =
  forall (x in xs) (x <= m) /\ exists (x in xs) (m <= x);
predicate array_int_minimum(var int: m, array [int] of var int: xs) =
  forall (x in xs) (m <= x) /\ exists (x in xs) (x <= m);
