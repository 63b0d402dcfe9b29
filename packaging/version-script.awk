# Makes a linker version script from lines of "function node", with the oldest node first.

function close_node() {
    print (parent == "" ? "  local:\n    *;\n};" : "} " parent ";")
    parent = node
}

$2 != node {
    if (node != "") close_node()
    node = $2
    print node " {\n  global:"
}

{ print "    " $1 ";" }

END { close_node() }
