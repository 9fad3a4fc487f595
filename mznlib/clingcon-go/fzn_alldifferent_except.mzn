include "global_cardinality.mzn";

predicate clingcon_distinct(array [int] of var int: xs, set of int: except);

% A count for each value, unless there are too many values to list.
predicate fzn_alldifferent_except(array [int] of var int: xs, set of int: except) =
  if length(xs) < 2 then true
  elseif forall (x in xs) (has_bounds(x)) /\ ub_array(xs) div 2 - lb_array(xs) div 2 < 32768 then
    let { array [int] of int: cover = [v | v in dom_array(xs) diff except] } in
      global_cardinality(xs, cover, [0 | v in cover], [1 | v in cover])
  else clingcon_distinct(xs, except)
  endif;
