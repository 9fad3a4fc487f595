-- Lets a Lua script in the grounder print, and drive the solver.
--
-- It runs before and after the user's scripts, and is told whether the solver
-- answers, and whether there are epochs as epoch.go says. script.go has the form of the requests, and package aspsolve their meaning.
local served, has_epochs = ...
local clingo = clingo or require("clingo")
local unpack = table.unpack
local registry = debug.getregistry()
local first = registry.clingcon_go == nil
registry.clingcon_go = registry.clingcon_go or { stdin = io.stdin, stdout = io.stdout, stderr = io.stderr, passed = 0, epoch = 0 }
local real = registry.clingcon_go

local escapes = { ["\\"] = "\\\\", ["\t"] = "\\t", ["\n"] = "\\n", ["\r"] = "\\r" }
local unescapes = { ["\\"] = "\\", t = "\t", n = "\n", r = "\r" }

local function send(fields)
  local texts = {}
  for i, field in ipairs(fields) do texts[i] = tostring(field):gsub("[\\\t\n\r]", escapes) end
  real.stderr:write("\1clingcon-go\t" .. table.concat(texts, "\t") .. "\n")
end

-- tell first says how many models the script has passed, and whether a yielded one is still to be printed.
local function tell(fields)
  if real.passed > 0 then send({ "pass", real.passed }) end
  if real.shows then send({ "show" }) end
  real.passed, real.shows = 0, false
  send(fields)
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

local properties = {
  optimality_proven = function(m) return m.heading[3] == "true" end,
  type = function(m) return clingo.ModelType[m.heading[4]] end,
  priority = function(m) return numbers(m.heading[5]) end,
  cost = function(m) return numbers(m.costs) end,
}

function properties.context(m)
  return {
    symbolic_atoms = m.handle.state.grounder.symbolic_atoms,
    add_clause = refusal("SolveControl.add_clause"),
    add_nogood = refusal("SolveControl.add_nogood"),
  }
end

function properties.assignment(m)
  local fields, values = m:part("values"), {}
  for i = 1, #fields, 2 do values[fields[i]] = tonumber(fields[i + 1]) end
  return values
end

function Model:__index(key)
  if properties[key] then return properties[key](self) end
  return Model[key]
end

function Model:__tostring() return table.concat(self:part("shown"), " ") end

local function set_of(text)
  local set = {}
  for _, number in ipairs(numbers(text)) do set[number] = true end
  return set
end

function Model:part(name)
  local part = self.parts[name]
  if not part then
    if self.handle.latest ~= self then error("a Model cannot be read once the search has found the next", 0) end
    part = ask({ name })[1]
  end
  if type(part) == "string" then
    local words = {}
    for word in part:gmatch("([^%z]*)%z") do words[#words + 1] = (name == "true" or name == "consequences") and set_of(word) or word end
    self.parts[name], self.handle.wanted[name] = words, true
  end
  return self.parts[name]
end

function Model:is_true(literal) return (self:part("true")[1][math.abs(literal)] or false) == (literal > 0) end

function Model:is_consequence(literal)
  if self.heading[4] == "StableModel" then return self:is_true(literal) end
  local sure, undecided = unpack(self:part("consequences"))
  if sure[literal] or not undecided[literal] then return sure[literal] or false end
  return nil
end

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

local function new_statistics(path)
  return setmetatable({}, { __index = function(_, key) refusal("the statistic " .. path .. tostring(key))() end })
end

local function parse_statistics(state, costs, lower, words)
  local statistics = new_statistics("")
  for path, value in words:gmatch("(%S+) (%S+)") do
    local node = statistics
    for group, after in path:gmatch("([^.]+)%.()") do
      node[group] = rawget(node, group) or new_statistics(path:sub(1, after - 1))
      node = node[group]
    end
    node[path:match("[^.]+$")] = tonumber(value)
  end
  statistics.summary.costs, statistics.summary.lower = numbers(costs), numbers(lower)
  statistics.user_step, statistics.user_accu = {}, state.user_accu
  return statistics
end

local function statistics_of(state)
  if state.unparsed then state.statistics, state.unparsed = parse_statistics(state, unpack(state.unparsed)), nil end
  return state.statistics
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
  local verdict, exhausted, conflicting, core = unpack(fields, 2, 5)
  if self.latest then
    self.latest.parts.consequences = nil
    for _, part in ipairs({ "shown", "unshown", "true", "values", "consequences" }) do self.latest:part(part) end
  end
  if self.sees_models then tell({ "close" }) end
  local state = self.state
  state.unparsed, state.is_conflicting, state.handle = { unpack(fields, 6) }, conflicting == "true", nil
  for _, literal in ipairs(numbers(core)) do
    if self.assumed[literal] then table.insert(self.blamed, literal) end
  end
  self.result = new_result(verdict, exhausted == "true", self.cancelled and exhausted ~= "true")
  if self.options.on_statistics then self:call("on_statistics", statistics_of(state).user_step, state.user_accu) end
  self:call("on_finish", self.result)
  if self.latest then self:call("on_last", self.latest) end
  if self.result.unsatisfiable then self:call("on_core", self.blamed) end
end

-- take_model makes the next one the latest, and tells whether there is one. Several may come in one reply.
function Handle:take_model()
  local batch = self.batch
  real.shows = false
  if batch and batch.at <= #batch and not self.stopping then
    real.passed = real.passed + 1
  else
    local request = { self.stopping and "stop" or "next", real.passed }
    for name in pairs(self.wanted) do request[#request + 1] = name end
    real.passed = 0
    batch = ask(request)
    if batch[1] == "result" then
      self:finish(batch)
      return false
    end
    self.batch, batch.at, batch.number, batch.wanted = batch, 6, tonumber(batch[2]), { unpack(request, 3) }
  end
  local parts = {}
  for i, name in ipairs(batch.wanted) do parts[name] = batch[batch.at + i] end
  self.latest = setmetatable({ handle = self, heading = batch, number = batch.number, costs = batch[batch.at], parts = parts, extension = {} }, Model)
  batch.at, batch.number = batch.at + 1 + #batch.wanted, batch.number + 1
  return true
end

-- wait runs the search to the next model to yield, or to its end.
function Handle:wait()
  if self.advancing then error("a callback cannot change the program, or wait for the search that calls it", 0) end
  self.advancing = true
  while not self.result and not self.yielded do
    if not self:take_model() then break end
    if self:call("on_model", self.latest) == false then
      self.stopping = true
    elseif self.options.yield and not self.stopping then
      self.yielded, real.shows = self.latest, true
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

-- watched returns a stand-in for a part of the configuration, which notes that it was changed: to read it all at each call takes long.
local function watched(part)
  if type(part) ~= "userdata" then return part end
  return setmetatable({}, {
    __index = function(_, key) return watched(part[key]) end,
    __newindex = function(_, key, value) real.is_reconfigured, part[key] = true, value end,
    __len = function() return #part end,
  })
end

-- new_control returns a stand-in for clingo's Control, which still does all but solving.
local function new_control(grounder)
  local state, settings = { grounder = grounder, terms = {}, statistics = new_statistics(""), user_accu = {}, is_conflicting = false }, {}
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
    configuration = watched(grounder.configuration),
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

  -- add_line adds one to the ground program, once the grounder has begun its step.
  local function add_line(line)
    idle():backend():close()
    real.stdout:write(line, "\n")
  end
  function control:remove_project() add_line("10 clingcon-go: remove_project") end
  function control:replace_project(atoms) self:remove_project() self:add_project(atoms) end

  function control:add_project(atoms)
    for _, atom in ipairs(atoms) do
      local found = type(atom) == "number" and { literal = atom } or grounder.symbolic_atoms:lookup(atom)
      if found then add_line(string.format("3 1 %d", found.literal)) end
    end
  end

  function control:remove_minimize()
    if not has_epochs then refusal("Control.remove_minimize, from outside the program's own #script,")() end
    real.epoch = real.epoch + 1
    add_line("10 clingcon-go: remove_minimize")
  end

  function control:ground(parts, context)
    if has_epochs and context then
      context = setmetatable({ clingcon_lua_epoch = clingcon_lua_epoch }, { __index = context, __newindex = context })
    end
    idle():ground(parts, context)
  end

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
    local known, cleans = pcall(function() return grounder.enable_cleanup end)
    local sees_models = options.on_model or options.on_last or options.yield
    local request, assumed = { "solve", sees_models and "models" or "result", known and cleans == true and "cleanup" or "" }, {}
    if real.is_reconfigured then
      each_setting(grounder, function(group, key)
        if group[key] ~= settings[key] then request[#request + 1], request[#request + 2], settings[key] = key, group[key], group[key] end
      end)
      real.is_reconfigured = false
    end
    for _, assumption in ipairs(options.assumptions or {}) do
      local atom = type(assumption) == "table" and grounder.symbolic_atoms:lookup(assumption[1])
      assumed[atom and (assumption[2] and atom.literal or -atom.literal) or assumption] = true
    end
    grounder:solve({ assumptions = options.assumptions or {} })
    real.stdout:flush()
    tell(request)
    if options.yield then ask({ "begun" }) end
    local stopped = state.interrupted or false
    local handle = setmetatable({
      state = state, options = options, assumed = assumed, sees_models = sees_models, wanted = {}, blamed = {}, stopping = stopped, cancelled = stopped,
    }, Handle)
    state.handle, state.interrupted = handle, false
    return options.yield and handle or handle:get()
  end

  return setmetatable(control, {
    __index = function(_, key)
      if key == "statistics" then return statistics_of(state) end
      if key == "is_conflicting" then return state[key] end
      local member = grounder[key]
      if type(member) ~= "function" then return member end
      return function(_, ...) return member(idle(), ...) end
    end,
    __newindex = function(_, key, value) grounder[key] = value end,
  }), idle
end

if first then divert_output() end
if has_epochs then
  function clingcon_lua_epoch() return clingo.Number(real.epoch) end
end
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
