% Wishes that cannot all be granted. Needs MiniZinc 2.10.
include "experimental/assume.mzn";

var 8..18: meeting;
constraint assume([meeting >= 14, meeting != 12, meeting <= 11]);
