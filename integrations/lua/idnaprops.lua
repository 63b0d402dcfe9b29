-- The LuaJIT binding that dnsdist, Knot Resolver and PowerDNS Recursor share: the settings, the
-- check and the log line. The modules in idnaprops/ connect it to each server.

local ffi = require("ffi")

-- The part of idnaprops.h in use. Its layouts never change under one soname.
ffi.cdef([[
typedef struct idna_options {
  uint32_t size, profile, flags, unicode_version, rules, min_level;
} idna_options;
typedef struct idna_error {
  int32_t status;
  uint32_t code_point;
  size_t label_index, offset;
  uint32_t detail, reserved;
} idna_error;
int32_t idna_check_options(const idna_options *options);
int32_t idna_check_wire(const void *name, size_t len, const idna_options *options,
                        idna_error *error);
int32_t idna_parse_unicode_version(const char *name, size_t len, uint32_t *version);
const char *idna_status_name(int32_t status);
const char *idna_status_message(int32_t status);
]])
local library = ffi.load("libidnaprops.so.1")
local IDNA_OK = 0
local IDNA_FLAG_ALLOW_SYMBOLS = 2

local DEFAULT_LOG_RATE = 10
local MAX_LOG_RATE = 1000000

---@class idnaprops.Settings
---@field action? "count"|"refused"|"nxdomain"
---@field allow_emoji? boolean
---@field unicode_version? string
---@field log_rate? integer lines a second

local SETTING_TYPES = {
  action = "string",
  allow_emoji = "boolean",
  unicode_version = "string",
  log_rate = "number",
}

-- RFC 1035 section 4.1.1. With `count` the server answers as usual.
local RCODES = { count = false, nxdomain = 3, refused = 5 }

---@param holds any
---@param message string
local function need(holds, message)
  if not holds then
    error("idnaprops: " .. message, 0)
  end
end

---@param settings idnaprops.Settings
local function check_types(settings)
  need(type(settings) == "table", "the settings must be a table")
  for key, value in pairs(settings) do
    local wanted = SETTING_TYPES[key]
    need(wanted, "unknown setting " .. tostring(key))
    need(type(value) == wanted, key .. " must be a " .. wanted)
  end
end

---@param settings idnaprops.Settings
---@return ffi.cdata* options
local function make_options(settings)
  local options = ffi.new("idna_options", { size = ffi.sizeof("idna_options") })
  options.flags = settings.allow_emoji and IDNA_FLAG_ALLOW_SYMBOLS or 0
  local text = settings.unicode_version
  if text then
    local version = ffi.new("uint32_t[1]")
    need(library.idna_parse_unicode_version(text, #text, version) == IDNA_OK,
      "unicode_version is not one that libidnaprops knows, such as 15.1.0")
    options.unicode_version = version[0]
  end
  local status = library.idna_check_options(options)
  need(status == IDNA_OK, ffi.string(library.idna_status_message(status)))
  return options
end

--- A wire name as text that is safe to log, with the escapes of RFC 1035 section 5.1.
---@param wire string
---@return string
local function escape(wire)
  local labels, at = {}, 1
  while (wire:byte(at) or 0) > 0 do
    local last = at + wire:byte(at)
    labels[#labels + 1] = wire:sub(at + 1, last):gsub("[^A-Za-z0-9_*/-]", function(octet)
      return ("\\%03d"):format(octet:byte())
    end)
    at = last + 1
  end
  return table.concat(labels, ".") .. "."
end

---@class idnaprops.Guard
---@field rcode integer|false what an invalid name gets; false to let it through
---@field total integer invalid names so far
local Guard = {}
Guard.__index = Guard

---@private
---@return boolean
function Guard:take_log_line()
  local now = os.time()
  if now ~= self.log_second then
    self.log_second, self.log_lines = now, 0
  end
  self.log_lines = self.log_lines + 1
  return self.log_lines <= self.log_rate
end

--- Checks an uncompressed wire name. An invalid one is counted and logged.
---@param name string|ffi.cdata*
---@param length integer|ffi.cdata* with the root byte
---@return string? rule the name of the rule that it breaks, or nil
function Guard:check(name, length)
  local status = library.idna_check_wire(name, length, self.options, self.error)
  if status <= IDNA_OK then
    return nil
  end
  self.total = self.total + 1
  local rule = ffi.string(library.idna_status_name(status))
  if self:take_log_line() then
    local code_point = self.error.code_point
    self.log(("invalid IDN: total=%d rule=%s%s name=%s"):format(
      self.total,
      rule,
      code_point ~= 0 and (" code-point=U+%04X"):format(code_point) or "",
      escape(ffi.string(name, length))
    ))
  end
  return rule
end

local idnaprops = {}

--- The extended DNS error for a name that policy blocks (RFC 8914 section 4.16).
idnaprops.EDE_BLOCKED = 15

--- Raises an error for a bad setting, which stops a server that is reading its configuration.
---@param settings? idnaprops.Settings
---@param log fun(line: string)
---@return idnaprops.Guard
function idnaprops.guard(settings, log)
  settings = settings or {}
  check_types(settings)
  local rcode = RCODES[(settings.action or "count"):lower()]
  need(rcode ~= nil, "action must be count, refused or nxdomain")
  local rate = settings.log_rate or DEFAULT_LOG_RATE
  need(rate >= 0 and rate <= MAX_LOG_RATE and rate % 1 == 0,
    "log_rate must be a whole number from 0 to " .. MAX_LOG_RATE)
  return setmetatable({
    rcode = rcode,
    total = 0,
    options = make_options(settings),
    error = ffi.new("idna_error"),
    log = log,
    log_rate = rate,
  }, Guard)
end

return idnaprops
