-- Lets a Lua script in the grounder print, and drive the solver.
--
-- It runs before and after the user's scripts, and is told whether the solver
-- answers. script.go has the form of the requests, and package aspsolve their meaning.
local served = ...
local clingo = clingo or require("clingo")
local unpack = table.unpack
local registry = debug.getregistry()
local first = registry.clingcon_go == nil
registry.clingcon_go = registry.clingcon_go or { stdin = io.stdin, stdout = io.stdout, stderr = io.stderr }
local real = registry.clingcon_go

local escapes = { ["\\"] = "\\\\", ["\t"] = "\\t", ["\n"] = "\\n", ["\r"] = "\\r" }
local unescapes = { ["\\"] = "\\", t = "\t", n = "\n", r = "\r" }

local function tell(fields)
  local texts = {}
  for i, field in ipairs(fields) do texts[i] = tostring(field):gsub("[\\\t\n\r]", escapes) end
  real.stderr:write("\1clingcon-go\t" .. table.concat(texts, "\t") .. "\n")
  real.stderr:flush()
end

local function ask(request)
  tell(request)
  -- Without the solver, the script might loop for ever.
  local line, fields = real.stdin:read("*l") or os.exit(1), {}
  for field in (line .. "\t"):gmatch("([^\t]*)\t") do fields[#fields + 1] = field:gsub("\\(.)", unescapes) end
  if table.remove(fields, 1) == "error" then error(fields[1], 0) end
  return fields
end

local function refusal(what)
  return function() error(what .. " is not supported by clingcon-go", 2) end
end

local function numbers(text)
  local list = {}
  for word in text:gmatch("%S+") do list[#list + 1] = tonumber(word) end
  return list
end

local function divert_output()
  local printed, write, output = {}, io.write, io.output
  function printed:write(...) tell({ "print", table.concat({ ... }) }) return self end
  function printed:flush() return self end
  function printed:setvbuf() return true end
  function printed:close() return true end
  function print(...)
    local texts = table.pack(...)
    for i = 1, texts.n do texts[i] = tostring(texts[i]) end
    printed:write(table.concat(texts, "\t"), "\n")
  end
  function io.output(file)
    local current = output(file == printed and real.stdout or file)
    return current == real.stdout and printed or current
  end
  function io.write(...)
    if output() == real.stdout then return printed:write(...) end
    return write(...)
  end
  io.stdout, io.stdin = printed, io.tmpfile()
  io.input(io.stdin)
end

local function new_result(verdict, exhausted, interrupted)
  local result = { unknown = verdict == "UNKNOWN", exhausted = exhausted, interrupted = interrupted }
  if not result.unknown then result.satisfiable, result.unsatisfiable = verdict == "SAT", verdict == "UNSAT" end
  return setmetatable(result, { __tostring = function() return verdict end })
end

-- A model asks for its parts when they are wanted, which it can while it is the latest.
local Model = { thread_id = 1 }

function Model:__index(key)
  if key ~= "assignment" then return Model[key] end
  local fields, values = self:part("values"), {}
  for i = 1, #fields, 2 do values[fields[i]] = tonumber(fields[i + 1]) end
  return values
end

function Model:__tostring() return table.concat(self:part("shown"), " ") end

function Model:part(name)
  if not self.parts[name] then
    if self.handle.latest ~= self then error("a Model cannot be read once the search has found the next", 0) end
    local fields = ask({ name })
    if name == "true" then
      for _, atom in ipairs(numbers(table.remove(fields))) do fields[atom] = true end
    end
    self.parts[name] = fields
  end
  return self.parts[name]
end

function Model:is_true(literal) return (self:part("true")[math.abs(literal)] or false) == (literal > 0) end

function Model:contains(symbol)
  local atom = self.context.symbolic_atoms:lookup(symbol)
  return atom ~= nil and self:is_true(atom.literal)
end

function Model:extend(symbols)
  for _, symbol in ipairs(symbols) do self.extension[#self.extension + 1] = symbol end
  ask({ "extend", unpack(symbols) })
end

function Model:symbols(select)
  local found, seen, wanted = {}, {}, not select.complement
  local function add(symbol)
    if not seen[tostring(symbol)] then found[#found + 1], seen[tostring(symbol)] = symbol, true end
  end
  if select.atoms then
    for atom in self.context.symbolic_atoms:iter() do
      if self:is_true(atom.literal) == wanted then add(atom.symbol) end
    end
  end
  for _, term in ipairs(select.terms and self.handle.state.terms or {}) do
    local holds = true
    for _, literal in ipairs(term.condition) do holds = holds and self:is_true(literal) end
    if holds == wanted then add(term.symbol) end
  end
  for _, name in ipairs(select.shown and self:part(wanted and "shown" or "unshown") or {}) do add(clingo.parse_term(name)) end
  local values = (select.csp or select.theory) and wanted and self:part("values") or {}
  for i = 1, #values, 2 do
    local value = tonumber(values[i + 1])
    value = -2 ^ 31 <= value and value < 2 ^ 31 and clingo.Number(value) or clingo.String(values[i + 1])
    add(clingo.Function("__csp", { clingo.parse_term(values[i]), value }))
  end
  for _, symbol in ipairs(select.theory and wanted and self.extension or {}) do add(symbol) end
  return found
end

local function new_model(handle, number, optimal, kind, costs, priorities)
  local context = {
    symbolic_atoms = handle.state.grounder.symbolic_atoms,
    add_clause = refusal("SolveControl.add_clause"),
    add_nogood = refusal("SolveControl.add_nogood"),
  }
  return setmetatable({
    handle = handle, parts = {}, extension = {}, context = context, number = tonumber(number),
    optimality_proven = optimal == "true", type = clingo.ModelType[kind], cost = numbers(costs), priority = numbers(priorities),
  }, Model)
end

-- A handle is one call of solve.
local Handle = {}
Handle.__index = Handle

function Handle:call(name, ...)
  if not self.options[name] or self.failure then return nil end
  local ok, value = pcall(self.options[name], ...)
  if not ok then self.failure = value end -- The search is wound up first.
  return ok and value
end

function Handle:finish(fields)
  local verdict, exhausted, conflicting, core, costs = unpack(fields, 2, 6)
  for _, part in ipairs(self.latest and { "shown", "unshown", "true", "values" } or {}) do self.latest:part(part) end
  ask({ "close" })
  local state = self.state
  local statistics = { summary = { costs = numbers(costs) }, user_step = {}, user_accu = state.statistics.user_accu or {} }
  for i = 7, #fields, 2 do
    local node = statistics
    for group in fields[i]:gmatch("([^.]+)%.") do
      node[group] = node[group] or {}
      node = node[group]
    end
    node[fields[i]:match("[^.]+$")] = tonumber(fields[i + 1])
  end
  state.statistics, state.is_conflicting, state.handle = statistics, conflicting == "true", nil
  for _, literal in ipairs(numbers(core)) do
    if self.assumed[literal] then table.insert(self.blamed, literal) end
  end
  self.result = new_result(verdict, exhausted == "true", self.cancelled and exhausted ~= "true")
  self:call("on_statistics", statistics.user_step, statistics.user_accu)
  self:call("on_finish", self.result)
  if self.latest then self:call("on_last", self.latest) end
  if self.result.unsatisfiable then self:call("on_core", self.blamed) end
end

-- wait runs the search to the next model to yield, or to its end.
function Handle:wait()
  if self.advancing then error("a callback cannot change the program, or wait for the search that calls it", 0) end
  self.advancing = true
  while not self.result and not self.yielded do
    local fields = ask({ self.stopping and "stop" or "next" })
    if fields[1] == "result" then
      self:finish(fields)
      break
    end
    self.latest = new_model(self, unpack(fields, 2))
    if self:call("on_model", self.latest) == false then
      self.stopping = true
    elseif self.options.yield and not self.stopping then
      ask({ "show" })
      self.yielded = self.latest
    end
  end
  local failure = self.failure
  self.advancing, self.failure = false, nil
  if failure then error(failure, 0) end
  return true
end

function Handle:resume() self.yielded = nil end
function Handle:model() return self:wait() and self.yielded end
function Handle:get() return self:wait() and self.result or new_result("SAT", false, false) end
function Handle:core() return self:wait() and self.blamed end
function Handle:last() return self.result and self.latest end
function Handle:iter() return function() self:resume() return self:model() end end

function Handle:cancel()
  if not self.result then
    self.stopping, self.cancelled, self.yielded = true, true, nil
    self:wait()
  end
end
Handle.close, Handle.__close = Handle.cancel, Handle.cancel

local function each_setting(grounder, visit)
  local root = grounder.configuration
  for _, group in ipairs({ root.solve, root.solver, root.asp }) do
    for _, key in ipairs(group.keys) do visit(group, key) end
  end
end

-- new_control returns a stand-in for clingo's Control, which still does all but solving.
local function new_control(grounder)
  local state, settings = { grounder = grounder, terms = {}, statistics = {}, is_conflicting = false }, {}
  -- The ground program does not tell shown terms from shown atoms.
  grounder:register_observer({
    output_term = function(_, symbol, condition) table.insert(state.terms, { symbol = symbol, condition = condition }) end,
  })
  local fields, given = ask({ "main" }), {}
  for i = 1, #fields, 2 do given[fields[i]] = fields[i + 1] end
  each_setting(grounder, function(group, key)
    -- A value that only the solver knows stays in force there.
    if given[key] then pcall(function() group[key] = given[key] end) end
    settings[key] = group[key]
  end)

  local control = {
    register_propagator = refusal("a propagator (Control.register_propagator)"),
    remove_minimize = refusal("Control.remove_minimize"),
    replace_project = refusal("Control.replace_project"),
  }
  -- idle ends a search whose handle was left open.
  local function idle()
    if state.handle then state.handle:cancel() end
    return grounder
  end
  local function rewrite(verb, text)
    idle()
    local hooks, rewritten = unpack(ask({ verb, text }))
    if hooks ~= "" then grounder:add("base", {}, hooks) end
    return rewritten
  end
  function control:add(name, parameters, text) grounder:add(name, parameters, rewrite("add", text)) end
  function control:load(path) grounder:load(rewrite("load", path)) end
  function control:get_const(name) return name == "istop" and grounder:get_const("istop'") or grounder:get_const(name) end
  function control:cleanup() idle() ask({ "cleanup" }) end

  function control:register_observer(observer, replace)
    if replace then refusal("an observer that replaces the solver")() end
    idle():register_observer(observer)
  end

  function control:interrupt()
    if state.handle then state.handle.stopping, state.handle.cancelled = true, true else state.interrupted = true end
  end

  function control:solve(options)
    options = options or {}
    if options.async then refusal("async in Lua")() end
    if options.on_unsat then refusal("the callback on_unsat")() end
    idle()
    local changes, assumed = { "configure" }, {}
    each_setting(grounder, function(group, key)
      if group[key] ~= settings[key] then changes[#changes + 1], changes[#changes + 2] = key, group[key] end
    end)
    ask(changes)
    for i = 2, #changes, 2 do settings[changes[i]] = changes[i + 1] end
    for _, assumption in ipairs(options.assumptions or {}) do
      local atom = type(assumption) == "table" and grounder.symbolic_atoms:lookup(assumption[1])
      assumed[atom and (assumption[2] and atom.literal or -atom.literal) or assumption] = true
    end
    grounder:solve({ assumptions = options.assumptions or {} })
    real.stdout:flush()
    local known, cleans = pcall(function() return grounder.enable_cleanup end)
    ask({ "solve", (options.on_model or options.on_last or options.yield) and "models" or "result", known and cleans == true and "cleanup" or "" })
    local stopped = state.interrupted or false
    local handle = setmetatable({ state = state, options = options, assumed = assumed, blamed = {}, stopping = stopped, cancelled = stopped }, Handle)
    state.handle, state.interrupted = handle, false
    return options.yield and handle or handle:get()
  end

  return setmetatable(control, {
    __index = function(_, key)
      if key == "statistics" or key == "is_conflicting" then return state[key] end
      local member = grounder[key]
      if type(member) ~= "function" then return member end
      return function(_, ...) return member(idle(), ...) end
    end,
    __newindex = function(_, key, value) grounder[key] = value end,
  }), idle
end

if first then divert_output() end
if served and type(main) == "function" and main ~= real.main then
  local users_main = main
  function main(grounder)
    if grounder == real.control then return users_main(grounder) end
    local control, idle = new_control(grounder)
    real.control = control
    users_main(control)
    idle()
  end
  real.main = main
end
