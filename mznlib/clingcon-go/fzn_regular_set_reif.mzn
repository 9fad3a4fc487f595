% The automaton gains a state 0, and a symbol on either side that leads there.
predicate fzn_regular_set_reif(
  array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F, var bool: b
) =
  let {
    set of int: Symbol = min(S) - 1..max(S) + 1;
    array [int] of var Symbol: word = [max(min(Symbol), min(max(Symbol), x)) | x in xs];
    array [int, int] of int: next =
      array2d(0..Q, Symbol, [if q > 0 /\ s in S then d[q, s] else 0 endif | q in 0..Q, s in Symbol]);
    array [0..length(xs)] of var 0..Q: state;
  } in
    state[0] = q0 /\
    forall (i in 1..length(xs)) (state[i] = next[state[i - 1], word[i]]) /\
    (b <-> state[length(xs)] in F);
