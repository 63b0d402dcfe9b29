# Usage: awk -v version=V -f manual.awk include/idnaprops.h idnaprops.3.in
#
# Fills the C interface's manual page with the header's own comments and declarations.

function roff(text) {
    gsub(/\\/, "\\e", text)
    gsub(/ü/, "\\(:u", text)
    while (sub(/`/, "\\fB", text)) sub(/`/, "\\fR", text)
    return text ~ /^[.']/ ? "\\&" text : text
}

function code(text) {
    gsub(/-/, "\\-", text)
    return text
}

function entry(section, heading, declaration) {
    page[section] = page[section] ".SS " heading "\n.nf\n" declaration ".fi\n"
    if (comment != "") page[section] = page[section] ".PP\n" comment
    comment = ""
}

function name_in(declaration) {
    match(declaration, /idna_[a-z0-9_]*[(;]/)
    return substr(declaration, RSTART, RLENGTH - 1)
}

FILENAME ~ /\.in$/ {
    sub(/@VERSION@/, version)
    if ($0 in page) printf "%s", page[$0]
    else print
    next
}

# The opening comment's list of conventions.
!past_opening {
    if (/conventions hold/) in_conventions = 1
    else if (!in_conventions) next
    else if (sub(/^ \* - /, "")) page["@CONVENTIONS@"] = page["@CONVENTIONS@"] ".IP \\(bu 2\n" roff($0) "\n"
    else if (sub(/^ \*   /, "")) page["@CONVENTIONS@"] = page["@CONVENTIONS@"] roff($0) "\n"
    past_opening = /^ \*\//
    next
}

# An inline function is shown without its body.
in_body { in_body = $0 != "}"; next }
/^static inline / { in_body = sub(/ \{$/, ";") }

# A declaration runs to its last line, with the comments on any members.
kind == "" && /^typedef/ { kind = "@TYPES@" }
kind == "" && /^[a-z].*idna_[a-z0-9_]*\(/ { kind = "@FUNCTIONS@" }
kind != "" {
    declaration = declaration code(roff($0)) "\n"
    if (/;$/ && (kind == "@FUNCTIONS@" || /^[t}]/)) {
        entry(kind, name_in(kind == "@TYPES@" ? $0 : declaration), declaration)
        kind = declaration = ""
    }
    next
}

/^#define IDNA_/ {
    while (sub(/ *\\$/, "") && (getline more) > 0) $0 = $0 more
    $1 = $1
    sub(/^#define /, "")
    page["@CONSTANTS@"] = page["@CONSTANTS@"] ".TP\n\\fB" code($0) "\\fR\n" comment
    comment = ""
    next
}

/^\/\*\*$/ || /^ \*\/$/ { next }
/^ \*$/ { comment = comment ".sp\n" }
sub(/^(\/\*| )\* /, "") { sub(/ \*\/$/, ""); comment = comment roff($0) "\n" }
