include "clingcon_no_overlap.mzn";

predicate fzn_disjunctive_strict(array [int] of var int: start, array [int] of var int: duration) =
  clingcon_disjunctive(start, duration, [true | d in duration]);
