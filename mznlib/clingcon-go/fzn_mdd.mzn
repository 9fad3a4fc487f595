include "fzn_mdd_nondet.mzn";

predicate clingcon_mdd(
  array [int] of var int: xs, int: nodes, set of int: values,
  array [int] of int: from, array [int] of set of int: label, array [int] of int: to
);

predicate fzn_mdd(
  array [int] of var int: xs, int: N, array [int] of int: level,
  int: E, array [int] of int: from, array [int] of set of int: label, array [int] of int: to
) =
  let { set of int: Value = array_union(label) } in
    if card(Value) = 0 then false
    elseif (max(Value) - min(Value) + 1) * N <= 16777216 then
      forall (x in xs) (x in Value) /\ clingcon_mdd(xs, N, min(Value)..max(Value), from, label, to)
    else fzn_mdd_nondet(xs, N, level, E, from, label, to)
    endif;
