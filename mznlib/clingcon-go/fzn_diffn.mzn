include "clingcon_no_overlap.mzn";

predicate fzn_diffn(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  clingcon_diffn(x, y, dx, dy, [true | i in index_set(x)]);
