include "clingcon_graph.mzn";

predicate fzn_tree(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: root,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  ns[root] /\
  clingcon_tree(from, to, if is_fixed(root) then clingcon_only(root, ns) else clingcon_any_root(ns) endif, ns, es);
