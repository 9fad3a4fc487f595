predicate clingcon_regular(
  array [int] of var int: xs, int: first_symbol, int: states, array [int] of int: next, int: start, set of int: accepting
);

predicate fzn_regular_set(
  array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F
) =
  forall (x in xs) (x in S) /\ clingcon_regular(xs, min(S), Q, array1d(d), q0, F);

% MiniZinc declares this older name whenever the file is overridden.
predicate fzn_regular(
  array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F
) =
  fzn_regular_set(xs, Q, S, d, q0, F);
