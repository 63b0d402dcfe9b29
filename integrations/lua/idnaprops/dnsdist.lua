-- Puts each query's name to the guard in dnsdist, which declares its own FFI functions.

local bit = require("bit")
local ffi = require("ffi")
local idnaprops = require("idnaprops")

-- Under a name of our own, so that it cannot clash with an operator's declarations.
ffi.cdef([[
const char *idnaprops_inet_ntop(int family, const void *address, char *text, uint32_t capacity)
  __asm__("inet_ntop");
]])
-- The numbers for IPv6 are those of Linux and FreeBSD.
local AF_INET, AF_INET6 = 2, ffi.os == "Linux" and 10 or 28

local OPCODE_QUERY, TYPE_IXFR, TYPE_AXFR = 0, 251, 252
-- These are in the third and fourth bytes of a header (RFC 1035 section 4.1.1).
local RD, RA, AD = 0x01, 0x80, 0x20

-- dnsdist holds its Lua lock around a rule or an action, so all threads can share these.
local name, address = ffi.new("const char *[1]"), ffi.new("const void *[1]")
local length, text = ffi.new("size_t[1]"), ffi.new("char[46]")

-- They came with dnsdist 1.9.
local has_extended_errors = pcall(function()
  return ffi.C.dnsdist_ffi_dnsquestion_set_extended_dns_error
end)

local dnsdist = {}

---@param question ffi.cdata*
---@return ffi.cdata* name
---@return ffi.cdata* length
local function name_of(question)
  ffi.C.dnsdist_ffi_dnsquestion_get_qname_raw(question, name, length)
  return name[0], length[0]
end

---@param question ffi.cdata*
---@return string
local function client_of(question)
  ffi.C.dnsdist_ffi_dnsquestion_get_remoteaddr(question, address, length)
  ffi.C.idnaprops_inet_ntop(length[0] == 4 and AF_INET or AF_INET6, address[0], text,
    ffi.sizeof(text))
  return ffi.string(text)
end

---@param question ffi.cdata*
---@return boolean
local function is_lookup(question)
  local qtype = ffi.C.dnsdist_ffi_dnsquestion_get_qtype(question)
  return ffi.C.dnsdist_ffi_dnsquestion_get_opcode(question) == OPCODE_QUERY
    and qtype ~= TYPE_AXFR and qtype ~= TYPE_IXFR
end

--- Sets the header as RCodeAction does.
---@param question ffi.cdata*
---@param finding idnaprops.Finding
local function block(question, finding)
  ffi.C.dnsdist_ffi_dnsquestion_set_rcode(question, finding.rcode)
  local header = ffi.cast("uint8_t *", ffi.C.dnsdist_ffi_dnsquestion_get_header(question))
  header[3] = bit.bor(bit.band(header[3], bit.bnot(RA + AD)), bit.band(header[2], RD) * RA)
  if has_extended_errors then
    ffi.C.dnsdist_ffi_dnsquestion_set_extended_dns_error(question, idnaprops.EDE_BLOCKED,
      finding.rule, #finding.rule)
  end
end

local has_metrics = false

--- Declares the counters once it can. dnsdist 1.7 has no custom metrics, and with a YAML
--- configuration dnsdist 2 has them only after the script has run.
---@return boolean has_metrics
local function declare_metrics()
  if declareMetric and not has_metrics then
    for _, counter in ipairs(idnaprops.counters()) do
      declareMetric(counter, "counter", "Queries that the IDN guard found fault with")
    end
    has_metrics = true
  end
  return has_metrics
end

--- The rule's selector and its action, to combine with others.
---@param settings? idnaprops.Settings
---@return fun(question: ffi.cdata*): boolean matches for LuaFFIRule; it counts and logs
---@return fun(question: ffi.cdata*): integer answer for LuaFFIAction; it does what the policy says
function dnsdist.functions(settings)
  local exempt = newNMG()
  local guard = idnaprops.guard(settings, {
    log = warnlog,
    log_error = errlog,
    exempt = function(network) exempt:addMask(network) end,
  })
  declare_metrics()

  local function matches(question)
    local wire, wire_length = name_of(question)
    local finding = guard:check(wire, wire_length)
    if not finding or not is_lookup(question) then
      return false
    end
    local client = client_of(question)
    if exempt:match(newCA(client)) then
      return false
    end
    guard:report(wire, wire_length, client)
    if declare_metrics() then
      local by_kind, by_rule = idnaprops.counters_of(finding)
      incMetric(by_kind)
      incMetric(by_rule)
    end
    return true
  end

  -- Another thread may have used the guard since the rule matched, so this judges the name again.
  local function answer(question)
    local finding = guard:check(name_of(question))
    if not (finding and finding.rcode) then
      return DNSAction.None
    end
    block(question, finding)
    return DNSAction.HeaderModify
  end

  return matches, answer
end

--- Appends a rule named "idnaprops", whose matches are the invalid and the deceptive names.
---@param settings? idnaprops.Settings
function dnsdist.add_rule(settings)
  local matches, answer = dnsdist.functions(settings)
  addAction(LuaFFIRule(matches), LuaFFIAction(answer), { name = "idnaprops" })
end

return dnsdist
