% A day of meetings, with a policy of defaults and exceptions on where they are held.
include "clingcon.mzn";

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

constraint asp_facts("length", length);
constraint asp_facts("follows", follows);
constraint asp_facts("has_guests", has_guests);
constraint asp_input("start", start);
constraint asp_output("online", online);
constraint asp_program(concat([
  % A meeting is in the office by default.
  "office(M) :- length(M,_), not exception(M).\n",
  "online(M) :- length(M,_), not office(M).\n",
  % An early one is not, nor one that comes straight after an online one that it follows.
  "remote(M) :- length(M,_), &sum { start(M) } < 10.\n",
  "remote(M) :- follows(M,K), online(K), length(K,L), &sum { start(K) + L } = start(M).\n",
  % Guests are the exception to those exceptions.
  "exception(M) :- remote(M), not has_guests(M).\n"
]));

solve satisfy;
