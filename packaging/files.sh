#!/bin/sh
# Where installed files go, and how. Source it after settings.sh.
# shellcheck disable=SC2034 # for the scripts that source this one

umask 022
: "${prefix:?}" "${libdir:?}"
root=${DESTDIR:-}
bindir=$prefix/bin
mandir=$prefix/share/man

for dir in "$prefix" "$libdir"; do
    case $dir in /*) ;; *) fail "$dir is not an absolute path" ;; esac
done

# Finds out that a place cannot be written before anything is changed.
require_writable() {
    for dir; do
        dir=$root$dir
        while [ ! -e "$dir" ]; do dir=$(dirname "$dir"); done
        { [ -d "$dir" ] && [ -w "$dir" ]; } || fail "cannot write to $dir; use sudo, or ./configure --prefix=DIR"
    done
}

# Files are replaced, never overwritten: a running program may have one mapped.
put() {
    [ -e "$1" ] || return 0
    mkdir -p "$root${2%/*}"
    rm -rf "$root$2"
    if [ -L "$1" ]; then
        cp -P "$1" "$root$2"
        return
    fi
    cp -R "$1" "$root$2"
    chmod -R u+w,go=u-w "$root$2"
}

remove() { rm -rf "$root$2"; }

# After shells were removed: their plain names go to those of Tcl 9, or away.
relink_shells() {
    for name; do
        file=$root$bindir/$name
        [ -e "$file" ] || rm -f "$file"
        [ -e "$file" ] || [ ! -e "${file}9" ] || ln -s "${name}9" "$file"
    done
}
