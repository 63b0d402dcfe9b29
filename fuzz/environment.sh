#!/bin/sh
# Source this in fuzz/. It makes stable Rust instrument what is built with `--target "$host"`;
# build scripts and macros, which are built without it, stay as they are.

host=$(rustc -vV | sed -n 's/^host: //p')
CARGO_TARGET_DIR=target
RUSTFLAGS='-C passes=sancov-module -C llvm-args=-sanitizer-coverage-level=3'
for feature in inline-8bit-counters pc-table trace-compares; do
    RUSTFLAGS="$RUSTFLAGS -C llvm-args=-sanitizer-coverage-$feature"
done
export host CARGO_TARGET_DIR RUSTFLAGS

# Debian's libfuzzer-14-dev saves compiling libFuzzer.
if [ -f /usr/lib/llvm-14/lib/libFuzzer.a ]; then
    export CUSTOM_LIBFUZZER_PATH=/usr/lib/llvm-14/lib/libFuzzer.a
fi
