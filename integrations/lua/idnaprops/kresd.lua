-- Puts each query's name to the guard in Knot Resolver.

local ffi = require("ffi")
local idnaprops = require("idnaprops")

local kresd = {}

---@param text string
---@return fun(client: ffi.cdata*): boolean is_in_network
local function network(text)
  local prefix, family = ffi.new("char[16]"), ffi.C.kr_straddr_family(text)
  local bits = ffi.C.kr_straddr_subnet(prefix, text)
  assert(bits >= 0)
  return function(client)
    return client:family() == family and ffi.C.kr_bitcmp(prefix, client:ip(), bits) == 0
  end
end

---@param client ffi.cdata*
---@param networks function[]
---@return boolean
local function is_in_any(client, networks)
  for _, is_in_network in ipairs(networks) do
    if is_in_network(client) then
      return true
    end
  end
  return false
end

--- Adds to the counters, if the stats module is loaded.
---@param ... string
local function count(...)
  for _, counter in ipairs(stats and { ... } or {}) do
    stats.set(("%s %d"):format(counter, (stats.get(counter) or 0) + 1))
  end
end

--- An action that returns no state is counted as a match, and the later rules still run.
---@param finding idnaprops.Finding
---@return fun(state: integer, request: ffi.cdata*): integer?
local function action_for(finding)
  return function(state, request)
    if not finding.rcode then
      return nil
    end
    local answer = finding.rcode == kres.rcode.REFUSED and policy.REFUSE or policy.DENY
    local next_state = answer(state, request)
    -- Knot Resolver keeps the extended error that the action has set, unless it is cleared first.
    request:set_extended_error(kres.extended_error.NONE)
    request:set_extended_error(idnaprops.EDE_BLOCKED, finding.rule)
    return next_state
  end
end

--- A rule for policy.add or view:addr, whose matches are the invalid and the deceptive names.
---@param settings? idnaprops.Settings
---@return fun(request: ffi.cdata*, query: ffi.cdata*): function?
function kresd.rule(settings)
  local exempt = {}
  local guard = idnaprops.guard(settings, {
    log = function(line) log_notice(ffi.C.LOG_GRP_POLICY, "%s", line) end,
    log_error = function(line) log_error(ffi.C.LOG_GRP_POLICY, "%s", line) end,
    exempt = function(text) table.insert(exempt, network(text)) end,
  })

  return function(request, query)
    local name = kres.dname2wire(query.sname)
    local finding = guard:check(name, #name)
    -- The resolver's own queries have no client.
    local client = request.qsource.addr
    if not finding or (client ~= nil and is_in_any(client, exempt)) then
      return nil
    end
    guard:report(name, #name, client ~= nil and tostring(client):match("^[^#]*") or "")
    count(idnaprops.counters_of(finding))
    return action_for(finding)
  end
end

return kresd
