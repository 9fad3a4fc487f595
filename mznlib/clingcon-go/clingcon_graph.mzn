% Nodes and edges count from 1 here, and a root is given as a Boolean for each node.
predicate clingcon_acyclic(array [int] of int: from, array [int] of int: to, array [int] of var bool: es);
predicate clingcon_reachable(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: es,
  array [int] of var bool: ns, array [int] of var bool: roots
);

function array [int] of int: clingcon_nodes(array [int] of int: ends, array [int] of var bool: ns) =
  [n - min(index_set(ns)) + 1 | n in ends];

function array [int] of var bool: clingcon_only(var int: node, array [int] of var bool: ns) =
  [node = n | n in index_set(ns)];

% Where any node of the graph would do as the root, the first does, or one that is sure to be there.
function array [int] of var bool: clingcon_any_root(array [int] of var bool: ns) :: promise_total =
  let {
    array [int] of var bool: chosen = array1d(ns);
    set of int: Sure = {n | n in index_set(chosen) where lb(chosen[n]) = 1};
  } in
    if card(Sure) > 0 then [n = min(Sure) | n in index_set(chosen)]
    else
      let {
        array [0..length(ns)] of var bool: seen;
        constraint not seen[0];
        constraint forall (n in index_set(chosen)) (seen[n] = (seen[n - 1] \/ chosen[n]));
      } in
        [chosen[n] /\ not seen[n - 1] | n in index_set(chosen)]
    endif;

predicate clingcon_dreachable(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: roots,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  exists (roots) /\
  clingcon_reachable(clingcon_nodes(from, ns), clingcon_nodes(to, ns), array1d(es), array1d(ns), roots);

% Each node of the graph has one edge that ends in it, unless it is spared.
predicate clingcon_one_edge_each(
  array [int] of int: ends, array [int] of var bool: spared, array [int] of var bool: ns, array [int] of var bool: es
) =
  let {
    array [int] of int: node = clingcon_nodes(ends, ns);
    array [int] of var bool: chosen = array1d(ns);
    array [int] of var bool: edge = array1d(es);
    % Sorted by node, with a mark after the edges of each, so that no node goes through all edges.
    array [int] of int: order = arg_sort([2 * n | n in node] ++ [2 * n + 1 | n in index_set(chosen)]);
    array [int] of int: mark = [0] ++ [i | i in index_set(order) where order[i] > length(node)];
  } in
    forall (n in index_set(chosen)) (sum (i in mark[n] + 1..mark[n + 1] - 1) (edge[order[i]]) + spared[n] = chosen[n]);

predicate clingcon_dtree(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: roots,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  clingcon_dreachable(from, to, roots, ns, es) /\ clingcon_one_edge_each(to, roots, ns, es);

predicate clingcon_dpath(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  clingcon_dtree(from, to, clingcon_only(source, ns), ns, es) /\ clingcon_dtree(to, from, clingcon_only(sink, ns), ns, es);

% An edge of the graph gets one of its two directions: all edges forwards, then all backwards.
function array [int] of var bool: clingcon_directed(array [int] of var bool: es) :: promise_total =
  let {
    array [int] of var bool: edge = array1d(es);
    array [1..2 * length(es)] of var bool: arc;
    constraint forall (e in index_set(edge)) (arc[e] + arc[e + length(es)] = edge[e]);
  } in
    arc;

predicate clingcon_tree(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: roots,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  clingcon_dtree(from ++ to, to ++ from, roots, ns, clingcon_directed(es));
