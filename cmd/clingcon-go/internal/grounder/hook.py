"""Lets a Python script in the grounder print, and drive the solver.

It runs before and after the user's scripts, with `served` set if the solver
answers, and `has_epochs` as epoch.go says. script.go has the form of the requests, and package aspsolve their meaning.
"""
import __main__
import functools
import io
import os
import re
import sys
import threading
import types

import clingo

# The hook runs twice. `passed` counts the models that the solver has yet to hear the script is done with,
# and `shows` tells that a yielded one must be printed before anything else is.
talk = sys.modules.setdefault("clingcon_go_talk", types.SimpleNamespace(
    sending=threading.RLock(), asking=threading.RLock(), unsent=b"", passed=0, shows=False, is_reconfigured=False, epoch=0))
sending, asking = talk.sending, talk.asking
SPECIAL = re.compile(rb"[\\\t\n\r]")
ESCAPES = {b"\\": b"\\\\", b"\t": b"\\t", b"\n": b"\\n", b"\r": b"\\r"}
UNESCAPES = {escaped.decode(): plain.decode() for plain, escaped in ESCAPES.items()}


def encoded(*fields):
    fields = [f if isinstance(f, bytes) else str(f).encode("utf-8", "surrogateescape") for f in fields]
    if SPECIAL.search(b"".join(fields)):
        fields = [SPECIAL.sub(lambda m: ESCAPES[m.group()], f) for f in fields]
    return b"\x01clingcon-go\t" + b"\t".join(fields) + b"\n"


def write(descriptor, data):
    while data:
        data = data[os.write(descriptor, data):]


def tell(*fields):
    """Sends a request, after what the solver must know first."""
    with sending:
        if talk.passed:
            talk.unsent, talk.passed = talk.unsent + encoded("pass", talk.passed), 0
        if talk.shows:
            talk.unsent, talk.shows = talk.unsent + encoded("show"), False
        data, talk.unsent = talk.unsent + encoded(*fields), b""
        write(2, data)


def ask(*fields):
    with asking:
        tell(*fields)
        line = replies.readline()
    if not line:
        os._exit(1)  # The solver is gone, and the script might loop for ever.
    status, *fields = line[:-1].decode("utf-8", "surrogateescape").split("\t")
    if b"\\" in line:
        fields = [re.sub(r"\\.", lambda m: UNESCAPES[m.group()], f) for f in fields]
    if status == "error":
        raise RuntimeError(fields[0])
    return fields


@functools.lru_cache(None)
def c_library():
    import ctypes
    return ctypes.cdll.ucrtbase if os.name == "nt" else ctypes.CDLL(None)


def flush_ground_program():
    """clingo writes to C's standard output, whose buffer Python does not reach."""
    c_library().fflush(None)


def refusal(what):
    def refuse(*args, **kwargs):
        raise RuntimeError(what + " is not supported by clingcon-go")
    return refuse


def numbers(text):
    return [int(word) for word in text.split()]


class Unsupported(KeyError):
    def __str__(self):
        return "the statistic %s is not supported by clingcon-go" % self.args[0]


class Statistics(dict):
    def __init__(self, path):
        self._path = path

    def __missing__(self, key):
        raise Unsupported(self._path + str(key))

    def put(self, path, value):
        *groups, name = path.split(".")
        for group in groups:
            self = self.setdefault(group, Statistics(self._path + group + "."))
        self[name] = value


class Configuration:
    """Stands in for a part of clingo's, and notes that it was changed: to read it all at each call takes long."""

    def __init__(self, real):
        vars(self).update(_real=real)

    def _wrapped(self, value):
        return Configuration(value) if hasattr(value, "keys") else value

    def __getattr__(self, name):
        return self._wrapped(getattr(self._real, name))

    def __getitem__(self, index):
        return self._wrapped(self._real[index])

    def __len__(self):
        return len(self._real)

    def __setattr__(self, name, value):
        talk.is_reconfigured = True
        setattr(self._real, name, value)


class Context:
    """Adds the hook's function to those that a script gives the grounder."""

    def __init__(self, given):
        self._given, self.clingcon_python_epoch = given, __main__.clingcon_python_epoch

    def __getattr__(self, name):
        return getattr(self._given, name)


class Printed(io.RawIOBase):
    def writable(self):
        return True

    def write(self, data):
        tell("print", bytes(data))
        return len(data)


class SolveResult:
    def __init__(self, verdict, exhausted, interrupted):
        self._verdict, self.exhausted, self.interrupted = verdict, exhausted, interrupted
        self.unknown = verdict == "UNKNOWN"
        self.satisfiable = None if self.unknown else verdict == "SAT"
        self.unsatisfiable = None if self.unknown else verdict == "UNSAT"

    def __repr__(self):
        return self._verdict


class SolveControl:
    add_clause = refusal("SolveControl.add_clause")
    add_nogood = refusal("SolveControl.add_nogood")

    def __init__(self, symbolic_atoms):
        self.symbolic_atoms = symbolic_atoms


class Model:
    """Asks for its parts when they are wanted, which it can while it is the latest."""

    thread_id, _extension = 0, ()

    def __init__(self, handle, heading, number, costs, parts):
        self._handle, self._heading, self.number, self._costs, self._parts = handle, heading, number, costs, parts

    _control = property(lambda self: self._handle._control)
    cost = property(lambda self: numbers(self._costs))
    optimality_proven = property(lambda self: self._heading[0] == "true")
    type = property(lambda self: getattr(clingo.ModelType, self._heading[1]))
    priority = property(lambda self: numbers(self._heading[2]))

    def _part(self, name):
        part = self._parts.get(name)
        if part is None:
            if self._handle._latest is not self:
                raise RuntimeError("a Model cannot be read once the search has found the next")
            part, = ask(name)
        if isinstance(part, str):
            self._handle._wanted.add(name)
            part = part.split("\0")[:-1]
            part = self._parts[name] = [set(numbers(word)) for word in part] if name in ("true", "consequences") else part
        return part

    @property
    def context(self):
        return SolveControl(self._control.symbolic_atoms)

    @property
    def assignment(self):
        """The value of each shown constraint variable, by its symbol."""
        fields = self._part("values")
        return {self._control._symbol(name): int(value) for name, value in zip(fields[::2], fields[1::2])}

    def is_true(self, literal):
        return (abs(literal) in self._part("true")[0]) == (literal > 0)

    def is_consequence(self, literal):
        if self._heading[1] == "StableModel":
            return self.is_true(literal)
        sure, undecided = self._part("consequences")
        return literal in sure or (None if literal in undecided else False)

    def contains(self, atom):
        found = self._control.symbolic_atoms[atom]
        return found is not None and self.is_true(found.literal)

    def extend(self, symbols):
        symbols = list(symbols)
        self._extension = [*self._extension, *symbols]
        ask("extend", *symbols)

    def symbols(self, atoms=False, terms=False, shown=False, theory=False, complement=False, *, csp=False):
        found, wanted = [], not complement
        if atoms:
            found += [symbol for symbol, literal in self._handle._atoms() if self.is_true(literal) == wanted]
        if terms:
            found += [symbol for symbol, condition in self._control._terms if all(map(self.is_true, condition)) == wanted]
        if shown:
            found += map(self._control._symbol, self._part("shown" if wanted else "unshown"))
        if (csp or theory) and wanted:
            for name, value in self.assignment.items():
                value = clingo.Number(value) if -2**31 <= value < 2**31 else clingo.String(str(value))
                found.append(clingo.Function("__csp", [name, value]))
        if theory and wanted:
            found += self._extension
        return list(dict.fromkeys(found))

    def __repr__(self):
        return " ".join(self._part("shown"))


class SolveHandle:
    """One call of solve. With async_, a thread does the waiting and the callbacks."""

    def __init__(self, control, assumed, callbacks, yields, in_background):
        self._control, self._assumed, self._callbacks = control, assumed, callbacks
        self._yields, self._in_background = yields, in_background
        self._sees_models = bool(callbacks["on_model"] or callbacks["on_last"] or yields or in_background)
        self._latest = self._yielded = self._result = self._thread = self._error = self._atom_list = None
        self._core, self._stopping, self._cancelled, self._advancing = [], False, False, None
        # These are the models that came with the latest, and the parts that the next are to come with.
        self._ahead, self._wanted = iter(()), set()

    def _atoms(self):
        if self._atom_list is None:
            self._atom_list = [(a.symbol, a.literal) for a in self._control.symbolic_atoms]
        return self._atom_list

    def _call(self, name, *args):
        if self._callbacks.get(name) is None or self._error is not None:
            return None
        try:
            return self._callbacks[name](*args)
        except BaseException as error:  # The search is wound up first.
            self._error = error
            return False

    def _advance(self):
        """Runs the search to the next model to yield, or to its end."""
        self._advancing = threading.current_thread()
        while self._result is None and self._yielded is None:
            if not self._take_model():
                break
            if self._call("on_model", self._latest) not in (None, True):
                self._stopping = True
            elif self._yields and not self._stopping:
                talk.shows = True
                self._yielded = self._latest
        self._advancing = None

    def _take_model(self):
        """Makes the next one the latest, and tells whether there is one."""
        model = None if self._stopping else next(self._ahead, None)
        with sending:
            talk.passed, talk.shows = talk.passed + (model is not None), False
            if model is None:
                passed, talk.passed = talk.passed, 0
        if model is None:
            wanted = list(self._wanted)
            kind, *fields = ask("stop" if self._stopping else "next", passed, *wanted)
            if kind == "result":
                self._finish(*fields)
                return False
            self._ahead = self._models(int(fields[0]), fields[1:4], wanted, fields[4:])
            model = next(self._ahead)
        self._latest = model
        return True

    def _models(self, first, heading, wanted, fields):
        size = 1 + len(wanted)
        for number, at in enumerate(range(0, len(fields), size), first):
            yield Model(self, heading, number, fields[at], dict(zip(wanted, fields[at + 1:at + size])) if wanted else {})

    def _finish(self, verdict, exhausted, conflicting, core, *statistics):
        if self._latest is not None:
            self._latest._parts.pop("consequences", None)
            for part in "shown", "unshown", "true", "values", "consequences":
                self._latest._part(part)
        if self._sees_models:
            tell("close")
        vars(self._control).update(_statistics=statistics, is_conflicting=conflicting == "true", _handle=None)
        self._core = [literal for literal in numbers(core) if literal in self._assumed]
        self._result = SolveResult(verdict, exhausted == "true", self._cancelled and exhausted != "true")
        if self._callbacks["on_statistics"] is not None:
            self._call("on_statistics", self._control.statistics["user_step"], self._control.statistics["user_accu"])
        self._call("on_finish", self._result)
        if self._latest is not None:
            self._call("on_last", self._latest)
        if self._result.unsatisfiable:
            self._call("on_core", self._core)

    def _interrupt(self):
        if self._result is None:
            self._stopping = self._cancelled = True
            tell("cancel")

    def resume(self):
        if self._advancing is None and not (self._thread and self._thread.is_alive()):
            self._yielded = None
            if self._in_background and self._result is None:
                self._thread = threading.Thread(target=self._advance, daemon=True)
                self._thread.start()

    def wait(self, timeout=None):
        if self._advancing is threading.current_thread():
            raise RuntimeError("a callback cannot wait for the search that calls it")
        if self._in_background:
            self._thread.join(None if timeout is None or timeout < 0 else timeout)
            if self._thread.is_alive():
                return False
        else:
            self._advance()
        if self._error is not None:
            error, self._error = self._error, None
            raise error
        return True

    def model(self):
        self.wait()
        return self._yielded

    def get(self):
        self.wait()
        # At a yielded model, clingo says what is known so far.
        return self._result or SolveResult("SAT", False, False)

    def last(self):
        return self._latest if self._result is not None else None

    def core(self):
        self.wait()
        return self._core

    def cancel(self):
        self._interrupt()
        if self._advancing is not threading.current_thread():
            while self.wait() and self._result is None:
                self.resume()

    def __iter__(self):
        return self

    def __next__(self):
        if self._yielded is not None and self._yielded is getattr(self, "_iterated", None):
            self.resume()
        self._iterated = self.model()
        if self._iterated is None:
            raise StopIteration
        return self._iterated

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.cancel()
        return False


class TermObserver:
    """Notes the shown terms, which the ground program does not tell from shown atoms."""

    def __init__(self, terms):
        self.terms = terms

    def output_term(self, symbol, condition):
        self.terms.append((symbol, list(condition)))


class Control:
    """Stands in for clingo's Control, which still does all but solving."""

    register_propagator = refusal("a propagator (Control.register_propagator)")

    def __init__(self, grounder):
        vars(self).update(_grounder=grounder, _handle=None, _interrupted=False, _symbols={}, _terms=[], _has_trees=False,
                          _statistics=Statistics(""), _user_accu={}, is_conflicting=False,
                          configuration=Configuration(grounder.configuration))
        grounder.register_observer(TermObserver(self._terms))
        fields = ask("main")
        given = dict(zip(fields[::2], fields[1::2]))
        for group, key in self._keys():
            try:
                if key in given:
                    setattr(group, key, given[key])
            except RuntimeError:
                pass  # A value that only the solver knows stays in force there.
        vars(self).update(_settings=self._read_settings())

    def _keys(self):
        root = self._grounder.configuration
        return [(group, key) for group in (root.solve, root.solver, root.asp) for key in group.keys]

    def _read_settings(self):
        return {key: getattr(group, key) for group, key in self._keys()}

    def _symbol(self, text):
        if text not in self._symbols:
            self._symbols[text] = clingo.parse_term(text)
        return self._symbols[text]

    def _idle(self):
        """Ends a search whose handle was left open, and returns the grounder."""
        if self._handle is not None:
            if self._handle._advancing is threading.current_thread():
                raise RuntimeError("the program cannot be changed or solved during a call of solve")
            self._handle.cancel()
        return self._grounder

    def __getattr__(self, name):
        only_reads = name in ("symbolic_atoms", "theory_atoms")
        if name in ("_rep", "builder"):
            vars(self).update(_has_trees=True)
        return getattr(self._grounder if only_reads else self._idle(), name)

    def __setattr__(self, name, value):
        if name in ("enable_enumeration_assumption", "use_enumeration_assumption") and not value:
            refusal("turning off Control." + name)()
        setattr(self._grounder, name, value)

    @property
    def statistics(self):
        if not isinstance(self._statistics, Statistics):
            costs, lower, words = self._statistics
            statistics, words = Statistics(""), words.split()
            for path, value in zip(words[::2], words[1::2]):
                statistics.put(path, float(value))
            statistics.put("summary.costs", [float(cost) for cost in numbers(costs)])
            statistics.put("summary.lower", [float(cost) for cost in numbers(lower)])
            statistics.update(user_step={}, user_accu=self._user_accu)
            vars(self).update(_statistics=statistics)
        return self._statistics

    @property
    def __class__(self):
        return type(self._grounder)

    def _rewrite(self, verb, text):
        grounder = self._idle()
        hooks, text = ask(verb, text)
        if hooks:
            grounder.add("base", [], hooks)
        return text

    def add(self, *args, **kwargs):
        if "program" in kwargs:
            kwargs["program"] = self._rewrite("add", kwargs["program"])
        else:
            args = args[:-1] + (self._rewrite("add", args[-1]),)
        self._grounder.add(*args, **kwargs)

    def load(self, path):
        self._grounder.load(self._rewrite("load", path))

    def ground(self, parts=(("base", ()),), context=None):
        self._idle().ground(parts, Context(context) if has_epochs and context is not None else context)

    def _state(self, *lines):
        """Adds lines to the ground program, once the grounder has begun its step."""
        with self._idle().backend():
            pass
        flush_ground_program()
        write(1, "".join(line + "\n" for line in lines).encode())

    def remove_minimize(self):
        if not has_epochs or self._has_trees:
            refusal("Control.remove_minimize, with syntax trees or from outside the program's own #script,")()
        talk.epoch += 1
        self._state("10 clingcon-go: remove_minimize")

    def add_project(self, atoms):
        found = [atom if isinstance(atom, int) else self._literal((atom, True)) for atom in atoms]
        self._state(*("3 1 %d" % atom for atom in found if atom))

    def remove_project(self):
        self._state("10 clingcon-go: remove_project")

    def replace_project(self, atoms):
        self.remove_project()
        self.add_project(atoms)

    def register_backend(self, type, file, replace=False):
        if replace:
            refusal("a backend that replaces the solver")()
        self._idle().register_backend(type, file)

    def get_const(self, name):
        hidden = self._grounder.get_const("istop'") if name == "istop" else None
        return self._grounder.get_const(name) if hidden is None else hidden

    def cleanup(self):
        self._idle()
        ask("cleanup")

    def register_observer(self, observer, replace=False):
        if replace:
            refusal("an observer that replaces the solver")()
        self._idle().register_observer(observer)

    def interrupt(self):
        handle = self._handle
        if handle is None:
            vars(self).update(_interrupted=True)
        else:
            handle._interrupt()

    def _literal(self, assumption):
        if isinstance(assumption, int):
            return assumption
        atom = self._grounder.symbolic_atoms[assumption[0]]
        return atom and (atom.literal if assumption[1] else -atom.literal)

    def solve(self, assumptions=(), on_model=None, on_unsat=None, on_statistics=None, on_finish=None,
              on_core=None, on_last=None, yield_=False, async_=False):
        if on_unsat is not None:
            refusal("the callback on_unsat")()
        grounder, assumptions = self._idle(), list(assumptions or ())
        changes = []
        if talk.is_reconfigured:
            settings, talk.is_reconfigured = self._read_settings(), False
            changes = [f for key, value in settings.items() if value != self._settings[key] for f in (key, value)]
            vars(self).update(_settings=settings)
        assumed = {self._literal(assumption) for assumption in assumptions}
        grounder.solve(assumptions=assumptions)
        flush_ground_program()
        callbacks = dict(on_model=on_model, on_statistics=on_statistics, on_finish=on_finish, on_core=on_core, on_last=on_last)
        handle = SolveHandle(self, assumed, callbacks, yield_, async_)
        talk.unsent += encoded("solve", "models" if handle._sees_models else "result",
                               "cleanup" if getattr(grounder, "enable_cleanup", False) else "", *changes)
        if yield_ or async_:
            ask("begun")
        handle._stopping = handle._cancelled = self._interrupted
        vars(self).update(_handle=handle, _interrupted=False)
        handle.resume()
        return handle if yield_ or async_ else handle.get()


def serving(main):
    def served_main(grounder):
        global replies
        if type(grounder) is Control:
            return main(grounder)
        replies = os.fdopen(os.dup(0), "rb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        control = Control(grounder)
        main(control)
        control._idle()
    served_main.served = True
    return served_main


if not hasattr(sys.stdout, "diverted"):
    sys.stdout = sys.__stdout__ = io.TextIOWrapper(Printed(), "utf-8", "backslashreplace", newline="\n", write_through=True)
    sys.stdout.diverted = True
    sys.stdin = open(os.devnull)
if has_epochs:
    __main__.clingcon_python_epoch = lambda: clingo.Number(talk.epoch)
if served and callable(getattr(__main__, "main", None)) and not hasattr(__main__.main, "served"):
    __main__.main = serving(__main__.main)
