#!/usr/bin/env bash
# Sourced by steps, in the project's root. It is not executable, so it is no step itself.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# expect TEXT COMMAND...: the command succeeds, and prints a line with TEXT.
expect() {
    local text=$1 output
    shift
    if ! output=$("$@") || ! grep -qF -- "$text" <<<"$output"; then
        printf '%s\nexpected "%s" from: %s\n' "$output" "$text" "$*" >&2
        exit 1
    fi
}

# Unpacks the source tarball and goes there. The compiled dependencies come along, to save time.
enter_tarball() {
    make dist
    mkdir "$scratch/source"
    tar -xzf build/xotcl-*.tar.gz -C "$scratch/source" --strip-components=1
    mkdir "$scratch/source/target"
    cp -a "${CARGO_TARGET_DIR:-target}"/{release,editor} "$scratch/source/target"
    unset CARGO_TARGET_DIR TCLLIBPATH
    cd "$scratch/source" || exit
}
