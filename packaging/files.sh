#!/bin/sh
# Where installed files go, and how. Source it after settings.sh.
# shellcheck disable=SC2034 # for the scripts that source this one

umask 022
: "${prefix:?}" "${libdir:?}"
root=${DESTDIR:-}
bindir=$prefix/bin
mandir=$prefix/share/man

for dir in "$prefix" "$libdir"; do
    case $dir in /* | [A-Za-z]:[/\\]*) ;; *) fail "$dir is not an absolute path" ;; esac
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
    cp -R "$1" "$root$2"
    chmod -R u+w,go=u-w "$root$2"
}

remove() { rm -rf "$root$2"; }

# The plain names go to the shells of Tcl 9, if those stay.
remove_shells() {
    for name; do
        remove_shell "$root$bindir/$name"
        give_plain_name "$root$bindir/$name"
    done
}

# Prints the way from the folder of the shells to that of the packages. Both exist.
way_to_packages() (
    from=$(cd "$root$bindir" && pwd -P) to=$(cd "$root$libdir" && pwd -P) up=''
    from=${from%/} to=${to%/}/
    while [ "${to#"$from"/}" = "$to" ]; do from=${from%/*} up=../$up; done
    printf %s "$up${to#"$from"/}."
)
