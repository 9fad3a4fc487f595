include "clingcon_tally.mzn";

predicate fzn_global_cardinality(array [int] of var int: xs, array [int] of int: cover, array [int] of var int: count) =
  forall (n in count) (n in 0..length(xs)) /\
  clingcon_tally(xs, [1 | x in xs], cover, count, count) /\
  % As in the standard library, even if the cover repeats a value.
  sum(count) <= length(xs);
