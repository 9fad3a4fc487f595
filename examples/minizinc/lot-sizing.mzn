% When to brew, and how much: each batch has a fixed cost, and 2% of the stock spoils in a week.
array [1..6] of float: demand = [68.6, 63.4, 58.2, 53.0, 47.8, 42.6];
set of int: Week = index_set(demand);

array [Week] of var bool: brews;
array [Week] of var 0.0..400.0: litres;
array [0..max(Week)] of var 0.0..400.0: stock;

constraint stock[0] = 0;
constraint forall (w in Week) (stock[w] = 0.98 * stock[w - 1] + litres[w] - demand[w]);
constraint forall (w in Week) (litres[w] <= 400 * brews[w]);

var float: cost = sum (w in Week) (100 * brews[w] + 1.1 * litres[w] + 0.7 * stock[w]);
solve minimize cost;

output ["litres = [", join(", ", [show_float(0, 1, x) | x in litres]), "]\ncost = ", show_float(0, 2, cost), "\n"];
