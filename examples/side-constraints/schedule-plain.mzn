% schedule.mzn without rules. Equivalences suffice because follows has no cycle.

enum Meeting = {standup, review, planning, visit};
array[Meeting] of int: length = [1, 2, 2, 1];
array[Meeting] of set of Meeting: follows = [{}, {standup}, {review}, {}];
array[Meeting] of bool: has_guests = [false, false, false, true];
int: closing = 15;

array[Meeting] of var 9..closing - 1: start;
array[Meeting] of var bool: online;
constraint forall(m in Meeting)(start[m] + length[m] <= closing);
constraint forall(m, k in Meeting where m < k)(
  start[m] + length[m] <= start[k] \/ start[k] + length[k] <= start[m]);
constraint forall(m in Meeting, k in follows[m])(start[k] < start[m]);
constraint sum(online) <= 2;

constraint forall(m in Meeting)(online[m] <-> not has_guests[m] /\ (
  start[m] < 10 \/ exists(k in follows[m])(online[k] /\ start[k] + length[k] = start[m])));

solve satisfy;
