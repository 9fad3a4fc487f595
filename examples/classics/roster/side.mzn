% A roster with an automaton for each person, and counts for each day. As a side constraint, the first two people never share a shift.
include "globals.mzn";
int: days;
array [int] of int: minutes;
array [int] of set of int: not_after;
array [int, int] of int: most_shifts;
array [int, int] of int: contract; % most and least minutes, longest and shortest run, shortest rest, most weekends
array [int] of set of int: days_off;
array [int, int] of int: wanted;   % person, day, shift, weight
array [int, int] of int: unwanted;
array [int, int] of int: cover;    % day, shift, people, weight of one too few, of one too many
set of int: Person = index_set(days_off);
set of int: Shift = index_set(minutes);
set of int: Day = 1..days;

array [Person, Day] of var 0..max(Shift): shift; % 0 is a day off
% State 1 is the start. Then come the days of a rest, of a run that may end at any time, and of one that may not.
predicate runs(array [Day] of var int: row, int: longest, int: shortest, int: rest) =
  let { int: first = 1 + rest; int: later = first + longest } in
  regular([1 + (s > 0) | s in row], later + longest, 2, array2d(1..later + longest, 1..2,
    [first, first + 1] ++
    [if w = 1 then 1 + min(k + 1, rest) elseif k = rest then later + 1 else 0 endif | k in 1..rest, w in 1..2] ++
    [if w = 1 then 2 elseif k < longest then first + k + 1 else 0 endif | k in 1..longest, w in 1..2] ++
    [if w = 1 then 2 * (k >= shortest) elseif k < longest then later + k + 1 else 0 endif | k in 1..longest, w in 1..2]
  ), 1, 1..later + longest);
constraint forall (p in Person) (
  forall (d in days_off[p]) (shift[p, d] = 0) /\
  runs(shift[p, ..], contract[p, 3], contract[p, 4], contract[p, 5]) /\
  forall (d in 1..days - 1, s in Shift where not_after[s] != {}) (shift[p, d] = s -> not (shift[p, d + 1] in not_after[s])) /\
  global_cardinality_low_up(shift[p, ..], set2array(Shift), [0 | s in Shift], most_shifts[p, ..]) /\
  sum (d in Day, s in Shift) (minutes[s] * (shift[p, d] = s)) in contract[p, 2]..contract[p, 1] /\
  sum (w in 1..days div 7) (shift[p, 7 * w - 1] + shift[p, 7 * w] > 0) <= contract[p, 6]
);
constraint forall (d in Day) (shift[1, d] = 0 \/ shift[1, d] != shift[2, d]);
array [Day, Shift] of var 0..card(Person): present;
constraint forall (d in Day) (global_cardinality(shift[.., d], set2array(Shift), present[d, ..]));
solve minimize
  sum (r in index_set_1of2(wanted)) (wanted[r, 4] * (shift[wanted[r, 1], wanted[r, 2]] != wanted[r, 3])) +
  sum (r in index_set_1of2(unwanted)) (unwanted[r, 4] * (shift[unwanted[r, 1], unwanted[r, 2]] = unwanted[r, 3])) +
  sum (r in index_set_1of2(cover)) (
    cover[r, 4] * max(0, cover[r, 3] - present[cover[r, 1], cover[r, 2]]) + cover[r, 5] * max(0, present[cover[r, 1], cover[r, 2]] - cover[r, 3])
  );
