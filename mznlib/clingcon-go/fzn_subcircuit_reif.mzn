% The successors are a permutation, and a walk from the first node that is not
% its own successor meets all others that are not.
predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then b
  else
    let {
      set of int: Node = index_set(xs);
      array [Node] of var Node: next = array1d(Node, [max(min(Node), min(max(Node), x)) | x in xs]);
      array [Node] of var Node: walk;
    } in
      walk[min(Node)] = min (i in Node) (max(Node) - (max(Node) - i) * (xs[i] != i)) /\
      forall (step in Node where step > min(Node)) (walk[step] = next[walk[step - 1]]) /\
      (b <-> forall (i in Node) (exists (x in xs) (x = i) /\ (xs[i] = i \/ exists (node in walk) (node = i))))
  endif;
