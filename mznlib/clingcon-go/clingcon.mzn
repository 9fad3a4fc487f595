% Side constraints in the form of a logic program.
%
% An assignment is a solution when the model holds and the program has a stable
% model that agrees with it. The entry x[I,...] of an array is called
% name(I,...) in the program, and a scalar is called name.

% Adds rules, in the language of clingo and clingcon. Several calls add up.
predicate asp_program(string: text) = clingcon_asp_program(text);

% Each Boolean is an atom that rules read.
predicate asp_input(string: name, var bool: x) =
  clingcon_asp_input_bool(name, [], [x]);
predicate asp_input(string: name, array[$$I] of var bool: x) =
  clingcon_asp_input_bool(name, clingcon_limits([index_set(x)]), array1d(x));
predicate asp_input(string: name, array[$$I, $$J] of var bool: x) =
  clingcon_asp_input_bool(name, clingcon_limits([index_set_1of2(x), index_set_2of2(x)]), array1d(x));
predicate asp_input(string: name, array[$$I, $$J, $$K] of var bool: x) =
  clingcon_asp_input_bool(name, clingcon_limits([index_set_1of3(x), index_set_2of3(x), index_set_3of3(x)]), array1d(x));

% Each integer is a constraint variable, for &sum and the other constraint atoms.
predicate asp_input(string: name, var $$E: x) =
  clingcon_asp_input_int(name, [], [x]);
predicate asp_input(string: name, array[$$I] of var $$E: x) =
  clingcon_asp_input_int(name, clingcon_limits([index_set(x)]), array1d(x));
predicate asp_input(string: name, array[$$I, $$J] of var $$E: x) =
  clingcon_asp_input_int(name, clingcon_limits([index_set_1of2(x), index_set_2of2(x)]), array1d(x));
predicate asp_input(string: name, array[$$I, $$J, $$K] of var $$E: x) =
  clingcon_asp_input_int(name, clingcon_limits([index_set_1of3(x), index_set_2of3(x), index_set_3of3(x)]), array1d(x));

% Each Boolean is true exactly when the program derives its atom.
predicate asp_output(string: name, var bool: x) =
  clingcon_asp_output(name, [], [x]);
predicate asp_output(string: name, array[$$I] of var bool: x) =
  clingcon_asp_output(name, clingcon_limits([index_set(x)]), array1d(x));
predicate asp_output(string: name, array[$$I, $$J] of var bool: x) =
  clingcon_asp_output(name, clingcon_limits([index_set_1of2(x), index_set_2of2(x)]), array1d(x));
predicate asp_output(string: name, array[$$I, $$J, $$K] of var bool: x) =
  clingcon_asp_output(name, clingcon_limits([index_set_1of3(x), index_set_2of3(x), index_set_3of3(x)]), array1d(x));

% Each true entry is a fact name(I,...).
predicate asp_facts(string: name, bool: x) =
  clingcon_asp_facts_bool(name, [], [x]);
predicate asp_facts(string: name, array[$$I] of bool: x) =
  clingcon_asp_facts_bool(name, clingcon_limits([index_set(x)]), array1d(x));
predicate asp_facts(string: name, array[$$I, $$J] of bool: x) =
  clingcon_asp_facts_bool(name, clingcon_limits([index_set_1of2(x), index_set_2of2(x)]), array1d(x));
predicate asp_facts(string: name, array[$$I, $$J, $$K] of bool: x) =
  clingcon_asp_facts_bool(name, clingcon_limits([index_set_1of3(x), index_set_2of3(x), index_set_3of3(x)]), array1d(x));

% Each entry V is a fact name(I,...,V).
predicate asp_facts(string: name, $$E: x) =
  clingcon_asp_facts_int(name, [], [x]);
predicate asp_facts(string: name, array[$$I] of $$E: x) =
  clingcon_asp_facts_int(name, clingcon_limits([index_set(x)]), array1d(x));
predicate asp_facts(string: name, array[$$I, $$J] of $$E: x) =
  clingcon_asp_facts_int(name, clingcon_limits([index_set_1of2(x), index_set_2of2(x)]), array1d(x));
predicate asp_facts(string: name, array[$$I, $$J, $$K] of $$E: x) =
  clingcon_asp_facts_int(name, clingcon_limits([index_set_1of3(x), index_set_2of3(x), index_set_3of3(x)]), array1d(x));

% Each member V of an entry is a fact name(I,...,V).
predicate asp_facts(string: name, set of $$E: x) =
  clingcon_asp_facts_set(name, [], [x]);
predicate asp_facts(string: name, array[$$I] of set of $$E: x) =
  clingcon_asp_facts_set(name, clingcon_limits([index_set(x)]), array1d(x));
predicate asp_facts(string: name, array[$$I, $$J] of set of $$E: x) =
  clingcon_asp_facts_set(name, clingcon_limits([index_set_1of2(x), index_set_2of2(x)]), array1d(x));
predicate asp_facts(string: name, array[$$I, $$J, $$K] of set of $$E: x) =
  clingcon_asp_facts_set(name, clingcon_limits([index_set_1of3(x), index_set_2of3(x), index_set_3of3(x)]), array1d(x));

% The rest is how the calls reach the solver.

function array[int] of int: clingcon_limits(array[int] of set of int: index_sets) =
  [l | s in index_sets, l in if card(s) = 0 then [1, 0] else [min(s), max(s)] endif];

test clingcon_refuse_reified(string: what) =
  abort(what ++ " must be a constraint of its own: it cannot be negated, reified or put under a var condition");

predicate clingcon_asp_program(string: text);
predicate clingcon_asp_program_reif(string: text, var bool: b) =
  clingcon_refuse_reified("asp_program");

predicate clingcon_asp_input_bool(string: name, array[int] of int: limits, array[int] of var bool: x);
predicate clingcon_asp_input_bool_reif(string: name, array[int] of int: limits, array[int] of var bool: x, var bool: b) =
  clingcon_refuse_reified("asp_input");

predicate clingcon_asp_input_int(string: name, array[int] of int: limits, array[int] of var int: x);
predicate clingcon_asp_input_int_reif(string: name, array[int] of int: limits, array[int] of var int: x, var bool: b) =
  clingcon_refuse_reified("asp_input");

predicate clingcon_asp_output(string: name, array[int] of int: limits, array[int] of var bool: x);
predicate clingcon_asp_output_reif(string: name, array[int] of int: limits, array[int] of var bool: x, var bool: b) =
  clingcon_refuse_reified("asp_output");

predicate clingcon_asp_facts_bool(string: name, array[int] of int: limits, array[int] of bool: x);
predicate clingcon_asp_facts_bool_reif(string: name, array[int] of int: limits, array[int] of bool: x, var bool: b) =
  clingcon_refuse_reified("asp_facts");

predicate clingcon_asp_facts_int(string: name, array[int] of int: limits, array[int] of int: x);
predicate clingcon_asp_facts_int_reif(string: name, array[int] of int: limits, array[int] of int: x, var bool: b) =
  clingcon_refuse_reified("asp_facts");

predicate clingcon_asp_facts_set(string: name, array[int] of int: limits, array[int] of set of int: x);
predicate clingcon_asp_facts_set_reif(string: name, array[int] of int: limits, array[int] of set of int: x, var bool: b) =
  clingcon_refuse_reified("asp_facts");
