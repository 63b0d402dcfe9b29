-- Checks each query's name in Knot Resolver 5.

local ffi = require("ffi")
local idnaprops = require("idnaprops")

local kresd = {}

---@param line string
local function log(line)
  log_notice(ffi.C.LOG_GRP_POLICY, "%s", line)
end

--- A rule for policy.add, whose matches are the invalid names.
---@param settings? idnaprops.Settings
---@return function
function kresd.rule(settings)
  local guard = idnaprops.guard(settings, log)
  local answers = { [kres.rcode.REFUSED] = policy.REFUSE, [kres.rcode.NXDOMAIN] = policy.DENY }
  local answer = answers[guard.rcode]

  return function(_, query)
    local name = kres.dname2wire(query.sname)
    local rule = guard:check(name, #name)
    -- An action that returns no state is counted, and the later rules still run.
    return rule and function(state, request)
      if not answer then
        return nil
      end
      local next_state = answer(state, request)
      -- The answer's own extended error would outrank this one.
      request:set_extended_error(kres.extended_error.NONE)
      request:set_extended_error(idnaprops.EDE_BLOCKED, rule)
      return next_state
    end
  end
end

return kresd
