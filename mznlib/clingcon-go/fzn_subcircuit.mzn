predicate clingcon_subcircuit(array [int] of var int: xs, int: first);

predicate fzn_subcircuit(array [int] of var int: xs) =
  if length(xs) = 0 then true
  else forall (x in xs) (x in index_set(xs)) /\ clingcon_subcircuit(xs, min(index_set(xs)))
  endif;
