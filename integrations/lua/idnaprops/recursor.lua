-- Checks each query's name in PowerDNS Recursor. Each of its threads loads its own copy.

local ffi = require("ffi")
local idnaprops = require("idnaprops")

ffi.cdef([[
struct pdns_ffi_param;
void pdns_ffi_param_get_qname_raw(struct pdns_ffi_param *query, const char **name, size_t *length);
void pdns_ffi_param_set_rcode(struct pdns_ffi_param *query, int rcode);
void pdns_ffi_param_set_variable(struct pdns_ffi_param *query, bool variable);
void pdns_ffi_param_set_extended_error_code(struct pdns_ffi_param *query, uint16_t code);
void pdns_ffi_param_set_extended_error_extra(struct pdns_ffi_param *query, size_t length,
                                             const char *text);
]])

local recursor = {}

---@param line string
local function log(line)
  pdnslog(line, pdns.loglevels.Notice)
end

--- A function to assign to gettag_ffi, or to call from one's own.
---@param settings? idnaprops.Settings
---@return fun(query: userdata)
function recursor.gettag(settings)
  local guard = idnaprops.guard(settings, log)
  local invalid = getMetric("idnaprops-invalid")
  local name, length = ffi.new("const char *[1]"), ffi.new("size_t[1]")

  return function(query)
    ffi.C.pdns_ffi_param_get_qname_raw(query, name, length)
    local rule = guard:check(name[0], length[0])
    if not rule then
      return
    end
    invalid:inc()
    if guard.rcode then
      ffi.C.pdns_ffi_param_set_rcode(query, guard.rcode)
      ffi.C.pdns_ffi_param_set_extended_error_code(query, idnaprops.EDE_BLOCKED)
      ffi.C.pdns_ffi_param_set_extended_error_extra(query, #rule, rule)
      -- Keeps these answers from crowding real ones out of the packet cache.
      ffi.C.pdns_ffi_param_set_variable(query, true)
    end
  end
end

return recursor
