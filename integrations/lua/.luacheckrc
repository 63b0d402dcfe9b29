std = "luajit"
max_line_length = 100

-- What each server provides.
files["idnaprops/dnsdist.lua"].read_globals = {
  "addAction", "AndRule", "DNSOpcode", "DNSQType", "LuaFFIRule", "NoneAction", "NotRule",
  "OpcodeRule", "OrRule", "QTypeRule", "RCodeAction", "warnlog",
}
files["idnaprops/kresd.lua"].read_globals = { "kres", "log_notice", "policy" }
files["idnaprops/recursor.lua"].read_globals = { "getMetric", "pdns", "pdnslog" }
