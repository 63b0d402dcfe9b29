# Reads the header, without its comments, and writes a C program that prints one line for each
# constant, type, field and status name. The compiler and the library supply the values.

function print_number(label, value) {
    printf "printf(\"%s %%lld\\n\", (long long)(%s));\n", label, value
}

BEGIN {
    print "#include <idnaprops.h>\n#include <stdio.h>\nint main(void) {"
    print_number("constant IDNA_UNICODE_VERSION(1,2,3)", "IDNA_UNICODE_VERSION(1, 2, 3)")
}

# The initializers grow with their structures, and the release's number with each release.
/^#define IDNA_/ && $3 ~ /^"/ { printf "printf(\"constant %s %%s\\n\", %s);\n", $2, $2; next }
/^#define IDNA_/ && $2 !~ /\(|_INIT$|^IDNA_LIBRARY_VERSION/ { print_number("constant " $2, $2) }
/^#define IDNA_(OK|E_|W_)/ { printf "printf(\"status %s %%s\\n\", idna_status_name(%s));\n", $2, $2 }

/^typedef (struct|enum) .*\{$/ { sort = $2; type = $3; grows = 0; next }
/^typedef / { $1 = $1; printf "puts(\"%s\");\n", $0 }

# A structure that starts with its own size may get longer.
/^}/ && type != "" {
    if (!grows) print_number("size " type, "sizeof(" type ")")
    print_number("alignment " type, "__alignof__(" type ")")
    type = ""
}

type != "" && NF > 0 && sort == "enum" { print_number("constant " $1, $1) }

type != "" && NF > 0 && sort == "struct" {
    $1 = $1
    sub(/;$/, "")
    field = $NF
    gsub(/^\*+|\[.*/, "", field)
    if (field == "size") grows = 1
    # A later release may give such a field a meaning. The structure's size holds its place.
    if (field == "reserved") next
    printf "printf(\"field %s at %%zu of %%zu: %s\\n\", offsetof(%s, %s), sizeof(((%s *)0)->%s));\n",
        type, $0, type, field, type, field
}

END { print "return 0;\n}" }
