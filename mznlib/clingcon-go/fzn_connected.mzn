include "clingcon_graph.mzn";

predicate fzn_connected(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es
) =
  clingcon_dreachable(from ++ to, to ++ from, clingcon_any_root(ns), ns, es ++ es);
