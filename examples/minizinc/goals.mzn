% Three goals, of which each counts only where those before it tie.
include "experimental.mzn";

var 0..5: tables;
var 0..12: chairs;
constraint 3 * tables + chairs <= 19;

solve :: goal_hierarchy([sat_goal(chairs >= 2 * tables), int_max_goal(tables), int_max_goal(chairs)]) satisfy;
