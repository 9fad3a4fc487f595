include "clingcon_graph.mzn";

predicate fzn_reachable(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: root,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  clingcon_dreachable(from ++ to, to ++ from, clingcon_only(root, ns), ns, es ++ es);
