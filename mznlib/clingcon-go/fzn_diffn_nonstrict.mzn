include "clingcon_no_overlap.mzn";

predicate fzn_diffn_nonstrict(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  clingcon_diffn(x, y, dx, dy, [dx[i] != 0 /\ dy[i] != 0 | i in index_set(x)]);
