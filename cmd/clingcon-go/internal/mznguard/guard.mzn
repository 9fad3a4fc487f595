% A guard is a Boolean that is true, in a way that MiniZinc cannot use.
predicate clingcon_part(var bool: b);
function var bool: clingcon_guard() :: promise_total :: no_cse =
  let { var bool: b; constraint clingcon_part(b) } in b;

% Under a guard, MiniZinc would decompose a global. These keep the native ones whole.

predicate fzn_all_different_int_imp(array [int] of var int: xs, var bool: b);
predicate clingcon_circuit_imp(array [int] of var int: xs, int: first, var bool: b);
predicate clingcon_subcircuit_imp(array [int] of var int: xs, int: first, var bool: b);
predicate clingcon_inverse_imp(array [int] of var int: f, int: f_min, array [int] of var int: g, int: g_min, var bool: b);
predicate clingcon_table_imp(array [int] of var int: xs, array [int] of int: rows, var bool: b);
predicate clingcon_regular_imp(
  array [int] of var int: xs, int: first, int: states, array [int] of int: next, int: start, set of int: accepting, var bool: b
);
predicate clingcon_cumulative_imp(
  array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: capacity, var bool: b
);
predicate clingcon_no_overlap_imp(
  array [int] of var int: origin, array [int] of var int: size, array [int] of var bool: present, var bool: b
);

predicate fzn_circuit_imp(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then true else clingcon_circuit_imp(xs, min(index_set(xs)), b) endif;

predicate fzn_subcircuit_imp(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then true else clingcon_subcircuit_imp(xs, min(index_set(xs)), b) endif;

predicate fzn_inverse_imp(array [int] of var int: f, array [int] of var int: g, var bool: b) =
  if length(f) != length(g) then not b
  elseif length(f) = 0 then true
  else clingcon_inverse_imp(f, min(index_set(g)), g, min(index_set(f)), b)
  endif;

predicate fzn_table_int_imp(array [int] of var int: xs, array [int, int] of int: tuples, var bool: b) =
  if length(tuples) = 0 then b -> card(index_set_1of2(tuples)) > 0 else clingcon_table_imp(xs, array1d(tuples), b) endif;

predicate fzn_regular_imp(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F, var bool: b
) =
  clingcon_regular_imp(xs, 1, Q, array1d(d), q0, F, b);

predicate fzn_cumulative_imp(
  array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: capacity, var bool: b
) =
  if length(s) = 0 then true else clingcon_cumulative_imp(s, d, r, capacity, b) endif;

predicate fzn_disjunctive_imp(array [int] of var int: s, array [int] of var int: d, var bool: b) =
  (b -> forall (x in d) (x >= 0)) /\
  if length(s) < 2 then true else clingcon_no_overlap_imp(s, d, [x > 0 | x in d], b) endif;

predicate fzn_disjunctive_strict_imp(array [int] of var int: s, array [int] of var int: d, var bool: b) =
  (b -> forall (x in d) (x >= 0)) /\
  if length(s) < 2 then true else clingcon_no_overlap_imp(s, d, [true | x in d], b) endif;

predicate fzn_diffn_imp(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy, var bool: b
) =
  if length(x) < 2 then true
  else
    clingcon_no_overlap_imp(
      [[x[i], y[i]][axis] | i in index_set(x), axis in 1..2],
      [[dx[i], dy[i]][axis] | i in index_set(x), axis in 1..2],
      [true | i in index_set(x)],
      b
    )
  endif;
