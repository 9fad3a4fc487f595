include "clingcon_tally.mzn";

predicate fzn_bin_packing_capa(array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  forall (b in bin) (b in index_set(capacity)) /\
  clingcon_tally(bin, weight, [b | b in index_set(capacity)], [0 | c in capacity], capacity);
