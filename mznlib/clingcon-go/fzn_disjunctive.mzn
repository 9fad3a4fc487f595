include "clingcon_no_overlap.mzn";

predicate fzn_disjunctive(array [int] of var int: start, array [int] of var int: duration) =
  clingcon_disjunctive(start, duration, [d > 0 | d in duration]);
