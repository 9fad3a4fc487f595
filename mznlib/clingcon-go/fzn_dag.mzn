include "clingcon_graph.mzn";

predicate fzn_dag(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es
) =
  % As in the standard library, an edge needs the node that it leads to, and no other.
  forall (e in index_set(es)) (es[e] -> ns[to[e]]) /\
  clingcon_acyclic(clingcon_nodes(from, ns), clingcon_nodes(to, ns), array1d(es));
