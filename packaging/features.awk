# Usage: awk -v features='guard registry' -f features.awk include/idnaprops.h
#
# Prints the header of a library with these features. The macro of any other is 0, and its
# declarations are left out, so that the exports and the manual page lack them too.

function has(macro) { return index(" " toupper(features) " ", " " substr(macro, 10) " ") > 0 }

/^#define IDNA_HAS_/ { $3 = has($2) }
/^#if IDNA_HAS_/ && !has($2) {
    print "/* This build lacks the feature `" tolower(substr($2, 10)) "`. */"
    is_left_out = 1
}
is_left_out { depth += ($0 ~ /^#if/) - ($0 ~ /^#endif/); is_left_out = depth > 0; next }
{ print }
