array [1..4] of int: coin = [1, 10, 21, 25];
array [1..4] of var 0..63: count;
constraint sum (i in 1..4) (coin[i] * count[i]) = 63;
solve minimize sum(count);
