% One of each builtin that clingcon-go-linear takes apart, chosen by k.
include "globals.mzn";

int: k;
var -4..3: x;
var {-2, -1, 0, 1, 3}: y;
var -9..9: z;
var bool: b;

constraint
  if k = 1 then z = x * y + x * x
  elseif k = 2 then z = x div y \/ b
  elseif k = 3 then b <-> z = x mod y
  elseif k = 4 then z = pow(x, y)
  elseif k = 5 then z = max([x, y, -1]) + min(x, y) + abs(x)
  elseif k = 6 then b <-> [x, y, 2][y] + [3, -1, 3][x] < z
  elseif k = 7 then xorall([b, x > y, z > 0, [true, false, true][x], [b, z = 1, x = 2][y]])
  elseif k = 8 then z = ((x * 9 + y) * (y * 11 - x)) mod 10
  else let { var set of 1..3: s } in s = [{1}, {2, 3}, 1..3][x] /\ z in [s, {2}, s][y] /\ all_different([x, y, z])
  endif;
