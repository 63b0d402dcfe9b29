-- Checks each query's name in dnsdist, which declares its own FFI functions.

local ffi = require("ffi")
local idnaprops = require("idnaprops")

local dnsdist = {}

--- Appends a rule named "idnaprops", whose matches are the invalid names.
---@param settings? idnaprops.Settings
function dnsdist.add_rule(settings)
  local guard = idnaprops.guard(settings, warnlog)
  -- dnsdist holds its Lua lock around the rule, so all threads can share these.
  local name, length = ffi.new("const char *[1]"), ffi.new("size_t[1]")

  local function is_invalid(question)
    ffi.C.dnsdist_ffi_dnsquestion_get_qname_raw(question, name, length)
    return guard:check(name[0], length[0]) ~= nil
  end

  local transfer = OrRule({ QTypeRule(DNSQType.AXFR), QTypeRule(DNSQType.IXFR) })
  addAction(
    AndRule({ OpcodeRule(DNSOpcode.Query), NotRule(transfer), LuaFFIRule(is_invalid) }),
    guard.rcode and RCodeAction(guard.rcode) or NoneAction(),
    { name = "idnaprops" }
  )
end

return dnsdist
