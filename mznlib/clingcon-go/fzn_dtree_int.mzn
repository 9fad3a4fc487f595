include "clingcon_graph.mzn";

predicate fzn_dtree(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: root,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  clingcon_dtree(from, to, clingcon_only(root, ns), ns, es);
