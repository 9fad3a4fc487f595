include "clingcon_tally.mzn";

predicate fzn_bin_packing_load(array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight) =
  let { int: total = sum(weight) } in
    sum(load) = total /\ forall (l in load) (l in 0..total) /\ forall (b in bin) (b in index_set(load)) /\
    clingcon_tally(bin, weight, [b | b in index_set(load)], load, load);
