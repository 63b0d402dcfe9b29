#!/bin/bash
# Measures `registry collisions` beside `registry check`; see docs/running-a-registry.md.
# Usage: collisions.sh COMMAND [SMALL [LARGE]]. It fails if memory passes its bounds.
set -euo pipefail

idnaprops=$1 small=${2:-1000000} large=${3:-10000000} rounds=${ROUNDS:-3} jobs=${JOBS:-$(nproc)}
corpus=${IDNAPROPS_DATA:?set it to the data folder}/corpus
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Real words, alone and then in pairs. Many collide, since Arabic and Persian share words.
words() {
    awk -v n="$1" '!seen[$0]++ { word[count++] = $0 }
        END { for (i = 0; i < n; i++) print word[i % count] (i < count ? "" : word[int(i / count)]) }' \
        "$corpus/words-arabic.txt" "$corpus/words-persian.txt"
}

# COUNT labels that spell their number in the given digits, 12 places long.
spell() {
    awk -v n="$1" -v digits="$2" -v endings="${3:-}" 'BEGIN {
        base = split(digits, digit); kinds = split(endings, ending)
        for (i = 0; i < n; i++) {
            label = kinds ? ending[i % kinds + 1] : ""; rest = kinds ? int(i / kinds) : i
            for (place = 0; place < 12; place++) { label = digit[rest % base + 1] label; rest = int(rest / base) }
            print label
        } }'
}
one-index() { spell "$1" 'ه ھ ہ ە'; }
two-groups() { spell "$1" 'ه ھ ہ ە' 'اڤ اڨ'; }
# After ALEF the table does not map these letters to each other, though the key does.
no-groups() { spell "$1" 'اڠاڠ اڠاڤ اڤاڠ اڤاڤ'; }

# Prints seconds, seconds of CPU and peak KiB. Exit status 1 only says that something was found.
measure() {
    /usr/bin/time -q -f '%e %U %S %M' -o "$scratch/time" "$idnaprops" registry "$@" -q -t bazaar \
        --jobs "$jobs" -f "$scratch/labels" >/dev/null 2>&1 || [ $? -eq 1 ] || return
    awk '{ print $1, $2 + $3, $4 }' "$scratch/time"
}

row='%-11s %9s %8s %8s %10s %8s %8s %11s %10s\n'
# shellcheck disable=SC2059 # one format for every row
printf "$row" input labels 'check s' 'CPU s' 'collide s' 'CPU s' speed bytes/label 'check KiB'
# The last two are the hardest inputs known, and run at a tenth of the size.
for run in words:1 one-index:1 two-groups:10 no-groups:10; do
    input=${run%:*} share=${run#*:}
    for count in $((small / share)) $((large / share)); do
        "$input" "$count" >"$scratch/labels"
        for _ in $(seq "$rounds"); do
            check=$(measure check)
            collisions=$(measure collisions)
            echo "$check $collisions"
        done | awk -v row="$row" -v input="$input" -v n="$count" '
            { for (i = 1; i <= NF; i++) if (NR == 1 || $i < best[i]) best[i] = $i }
            END { printf row, input, n, best[1], best[2], best[4], best[5],
                  sprintf("%.2f", best[1] / best[4]), int(best[6] * 1024 / n), best[3] }'
    done
done | tee "$scratch/rows"

# Keeping even eight bytes a label would take `registry check` past its margin.
awk 'NR % 2 { base = $9; next }
    $9 > base + 6000 { print $1 ": the memory of registry check grows"; bad = 1 }
    $1 ~ /words|one-index/ && $8 > 100 { print $1 ": over 100 bytes a label"; bad = 1 }
    END { exit bad }' "$scratch/rows"
