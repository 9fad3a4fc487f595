% Case k of a global constraint. With form 1 it is posted, with form 2 it is
% reified, and with form 3 its definition is reified in its place.
include "all_different_except_0.mzn";
include "circuit.mzn";
include "cumulative.mzn";
include "cumulative_opt.mzn";
include "diffn.mzn";
include "diffn_nonstrict.mzn";
include "disjunctive_opt.mzn";
include "inverse.mzn";
include "regular.mzn";
include "subcircuit.mzn";
include "table.mzn";

int: k;
int: form;
array [1..4] of var -1..2: v;
var bool: b;

array [int] of var int: none = [];
array [int] of var int: nodes = array1d(-1..2, v);
array [int] of var int: start = array1d(3..6, [v[1], v[2], v[1] + 2, 0]);
array [int] of var int: size = array1d(3..6, [1, abs(v[3]), 0, 2]);
array [int] of var int: demand = array1d(3..6, [2, 1, 5, abs(v[4])]);
array [int] of var int: level = array1d(3..6, [v[4], 0, 1, v[2]]);
array [int] of var bool: there = array1d(3..6, [v[4] > 0, true, v[3] < 2, true]);
array [int] of var opt int: maybe = array1d(3..6, [if there[i] then start[i] else <> endif | i in 3..6]);
array [int, int] of int: rows = [| 0, 1, 0, 2, 2, 2 | 1, 1, 1, -1, 0, 0 | 1, 0, 2, 0, 0, 0 | 7, 0, 7, 0, 0, 0 |];
array [int] of var int: row = [v[1], v[2], v[1], v[3], v[4], v[4]];
array [int, int] of int: next = [| 2, 1 | 0, 3 | 1, 3 |];

predicate apart(array [int] of var bool: counts) =
  forall (i, j in 3..6 where i < j) (
    counts[i] /\ counts[j] -> start[i] + size[i] <= start[j] \/ start[j] + size[j] <= start[i]
  );
predicate apart2(array [int] of var bool: counts) =
  forall (i, j in 3..6 where i < j) (
    counts[i] /\ counts[j] ->
      start[i] + size[i] <= start[j] \/ start[j] + size[j] <= start[i] \/
      level[i] + demand[i] <= level[j] \/ level[j] + demand[j] <= level[i]
  );
predicate fits(array [int] of var bool: counts) =
  forall (t in -1..6) (sum (i in 3..6) ((counts[i] /\ start[i] <= t /\ t < start[i] + size[i]) * demand[i]) <= v[3] + 2);
predicate one_cycle() =
  forall (i, j in -1..2 where i < j) (nodes[i] != nodes[j]) /\
  sum (i in -1..2) (nodes[i] != i /\ nodes[nodes[i]] = i) <= 2;
predicate accepted(int: first) =
  exists (p, q, r in 1..3) (
    forall (i in 1..3) (
      exists (s in 1..2) (v[i] = s + first - 1 /\ next[[1, p, q][i], s] = [p, q, r][i])
    ) /\ r != 2
  );
function array [int] of var bool: each(array [int] of var bool: xs) = array1d(3..6, xs);
array [int] of var bool: every = each([true | i in 3..6]);

predicate definition() =
  if k = 1 then forall (i, j in 1..4 where i < j) (v[i] != v[j] \/ v[i] = 0)
  elseif k = 2 then [v[1], v[2], v[3], v[4]] = [1, 2, -1, 0] \/ [v[1], v[2], v[3], v[4]] = [2, 1, 0, -1]
  elseif k = 3 then one_cycle() /\ forall (i in -1..2) (nodes[i] != i)
  elseif k = 4 then one_cycle()
  elseif k = 5 then fits(every)
  elseif k = 6 then fits(there)
  elseif k = 7 then apart(each([d > 0 | d in size]))
  elseif k = 8 then apart(every)
  elseif k = 9 then apart(each([there[i] /\ size[i] > 0 | i in 3..6]))
  elseif k = 10 then apart(there)
  elseif k = 11 then apart2(every)
  elseif k = 12 then apart2(each([size[i] > 0 /\ demand[i] > 0 | i in 3..6]))
  elseif k = 13 then exists (r in 1..4) (forall (c in 1..6) (row[c] = rows[r, c]))
  elseif k = 14 then v[1] > 0 xor v[2] > 0
  elseif k = 15 then accepted(1)
  elseif k = 16 then accepted(-1)
  elseif k = 17 then exists (i in 0..2, j in -1..0) (v[1] = i /\ v[2] = j /\ next[i + 1, j + 2] = v[3] + 1)
  elseif k = 18 then exists (i, j in 0..1) (v[1] = i /\ v[2] = j /\ [v[3], 1, v[1], v[4]][2 * i + j + 1] = v[4])
  else v[1] > 0
  endif;

predicate global() =
  if k = 1 then alldifferent_except_0(nodes)
  elseif k = 2 then inverse(array1d(-1..0, [v[1], v[2]]), [v[3], v[4]])
  elseif k = 3 then circuit(nodes)
  elseif k = 4 then subcircuit(nodes)
  elseif k = 5 then cumulative(start, size, demand, v[3] + 2)
  elseif k = 6 then cumulative(maybe, size, demand, v[3] + 2)
  elseif k = 7 then disjunctive(start, size)
  elseif k = 8 then disjunctive_strict(start, size)
  elseif k = 9 then disjunctive(maybe, size)
  elseif k = 10 then disjunctive_strict(maybe, size)
  elseif k = 11 then diffn(start, level, size, demand)
  elseif k = 12 then diffn_nonstrict(start, level, size, demand)
  elseif k = 13 then table(row, rows)
  elseif k = 14 then table([v[1] > 0, v[2] > 0], [| true, false | false, true |])
  elseif k = 15 then regular(array1d(0..2, [v[1], v[2], v[3]]), 3, 2, next, 1, {1, 3})
  elseif k = 16 then regular([v[1], v[2], v[3]], 3, -1..0, array2d(1..3, -1..0, next), 1, {1, 3})
  elseif k = 17 then array2d(0..2, -1..0, next)[v[1], v[2]] = v[3] + 1
  elseif k = 18 then array2d(0..1, 0..1, [v[3], 1, v[1], v[4]])[v[1], v[2]] = v[4]
  else
    v[1] > 0 /\ circuit(none) /\ subcircuit(none) /\ inverse(none, none) /\ alldifferent_except_0(none) /\
    cumulative(none, none, none, 0) /\ disjunctive_strict(none, none) /\ diffn(none, none, none, none) /\
    regular(none, 3, 2, next, 1, {1}) /\ not table([v[1]], array2d(1..0, 1..1, []))
  endif;

constraint if form = 1 then b /\ global() elseif form = 2 then b <-> global() else b <-> definition() endif;

output ["\(v) \(b)\n"];
