% A roster with one variable for each person and day, and rules as implications.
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
array [Person, Day] of var bool: works = array2d(Person, Day, [s > 0 | s in shift]);
constraint forall (p in Person) (
  forall (d in days_off[p]) (not works[p, d]) /\
  forall (d in 1..days - 1, s in Shift, t in not_after[s]) (shift[p, d] = s -> shift[p, d + 1] != t) /\
  forall (s in Shift) (count(shift[p, ..], s) <= most_shifts[p, s]) /\
  sum (d in Day) (array1d(0..max(Shift), [0] ++ minutes)[shift[p, d]]) in contract[p, 2]..contract[p, 1] /\
  forall (d in 1..days - contract[p, 3]) (exists (e in d..d + contract[p, 3]) (not works[p, e])) /\
  forall (d in 2..days, e in d + 1..min(days, d + contract[p, 4] - 1)) (works[p, d] /\ not works[p, d - 1] -> works[p, e]) /\
  forall (d in 2..days, e in d + 1..min(days, d + contract[p, 5] - 1)) (works[p, d - 1] /\ not works[p, d] -> not works[p, e]) /\
  sum (w in 1..days div 7) (works[p, 7 * w - 1] \/ works[p, 7 * w]) <= contract[p, 6]
);
array [index_set_1of2(cover)] of var 0..card(Person): few;
array [index_set_1of2(cover)] of var 0..card(Person): many;
constraint forall (r in index_set_1of2(cover)) (sum (p in Person) (shift[p, cover[r, 1]] = cover[r, 2]) + few[r] - many[r] = cover[r, 3]);
solve minimize
  sum (r in index_set_1of2(wanted)) (wanted[r, 4] * (shift[wanted[r, 1], wanted[r, 2]] != wanted[r, 3])) +
  sum (r in index_set_1of2(unwanted)) (unwanted[r, 4] * (shift[unwanted[r, 1], unwanted[r, 2]] = unwanted[r, 3])) +
  sum (r in index_set_1of2(cover)) (cover[r, 4] * few[r] + cover[r, 5] * many[r]);
