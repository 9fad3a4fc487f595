include "../clingcon-go/clingcon_sets.mzn";
