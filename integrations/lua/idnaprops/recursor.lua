-- Puts each query's name to the guard in PowerDNS Recursor. Each of its threads loads its own copy.

local ffi = require("ffi")
local idnaprops = require("idnaprops")

ffi.cdef([[
struct pdns_ffi_param;
void pdns_ffi_param_get_qname_raw(struct pdns_ffi_param *query, const char **name, size_t *length);
const char *pdns_ffi_param_get_remote(struct pdns_ffi_param *query);
void pdns_ffi_param_set_rcode(struct pdns_ffi_param *query, int rcode);
void pdns_ffi_param_set_tag(struct pdns_ffi_param *query, unsigned int tag);
void pdns_ffi_param_set_ttl_cap(struct pdns_ffi_param *query, uint32_t ttl);
void pdns_ffi_param_set_variable(struct pdns_ffi_param *query, bool variable);
void pdns_ffi_param_set_extended_error_code(struct pdns_ffi_param *query, uint16_t code);
void pdns_ffi_param_set_extended_error_extra(struct pdns_ffi_param *query, size_t length,
                                             const char *text);
]])

-- The packet cache keeps each tag's answers apart. No answer is stored under this tag, so a query
-- that has it always misses.
local BLOCKED_TAG = 0x49444E41

local recursor = {}
local uses_of_policy = {}

--- The Recursor discards the old script before it runs the new one, so the library keeps the last
--- good guard. The path finds it again, wherever the call has moved and whatever else has changed.
---@param settings any
---@return string
local function slot_for(settings)
  local path = tostring(type(settings) == "table" and settings.policy or "")
  uses_of_policy[path] = (uses_of_policy[path] or 0) + 1
  return ("recursor %d %s"):format(uses_of_policy[path], path)
end

---@param query userdata
---@param finding idnaprops.Finding
local function block(query, finding)
  ffi.C.pdns_ffi_param_set_rcode(query, finding.rcode)
  ffi.C.pdns_ffi_param_set_extended_error_code(query, idnaprops.EDE_BLOCKED)
  ffi.C.pdns_ffi_param_set_extended_error_extra(query, #finding.rule, finding.rule)
  -- The Recursor would prefer an answer in its packet cache, from before a reload, to this code.
  ffi.C.pdns_ffi_param_set_tag(query, BLOCKED_TAG)
  ffi.C.pdns_ffi_param_set_variable(query, true)
end

--- A cache in front, such as dnsdist's, would serve an exempt client's answer to every client.
---@param query userdata
local function keep_out_of_caches(query)
  ffi.C.pdns_ffi_param_set_ttl_cap(query, 0)
  ffi.C.pdns_ffi_param_set_variable(query, true)
end

--- A function to assign to gettag_ffi, or to call from one's own. The Recursor takes a first result
--- for the query's data, so the finding is the second.
---@param settings? idnaprops.Settings
---@return fun(query: userdata): nil, idnaprops.Finding?
function recursor.gettag(settings)
  local exempt, metrics = newNMG(), {}
  local guard = idnaprops.guard(settings, {
    log = function(line) pdnslog(line, pdns.loglevels.Notice) end,
    log_error = function(line) pdnslog(line, pdns.loglevels.Error) end,
    exempt = function(network) exempt:addMask(network) end,
    slot = slot_for(settings),
  })
  for _, counter in ipairs(idnaprops.counters()) do
    metrics[counter] = getMetric(counter)
  end
  local name, length = ffi.new("const char *[1]"), ffi.new("size_t[1]")

  return function(query)
    ffi.C.pdns_ffi_param_get_qname_raw(query, name, length)
    local finding = guard:check(name[0], length[0])
    if not finding then
      return
    end
    local client = ffi.string(ffi.C.pdns_ffi_param_get_remote(query))
    if exempt:match(newCA(client)) then
      if finding.rcode then
        keep_out_of_caches(query)
      end
      return
    end
    guard:report(name[0], length[0], client)
    local by_kind, by_rule = idnaprops.counters_of(finding)
    metrics[by_kind]:inc()
    metrics[by_rule]:inc()
    if finding.rcode then
      block(query, finding)
    end
    return nil, finding
  end
end

return recursor
