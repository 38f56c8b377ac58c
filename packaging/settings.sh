#!/bin/sh
# What the scripts here share. They run in the project's root, with the settings that make exports.

: "${VERSION:?run this through make}" "${TCL_CONFIG:?}" "${BUILD:?}"
package=xotcl$VERSION

# The parts that each major version of Tcl has its own of. VARIANT is empty or "tcl9".
library=${VARIANT:-}$package
stubs=${VARIANT:-}xotclstub$VERSION
library_file=lib$library$EXTENSION
[ "$SYSTEM" = windows ] && exe=.exe || exe=''
shell_suffix=${VARIANT:+9}$exe
editor=xotcl-editor$shell_suffix
# shellcheck disable=SC2034 # for the scripts that source this one
if [ -n "${VARIANT:-}" ]; then
    config=$VARIANT/xotclConfig.sh soname=libtcl9xotcl.so.1
else
    config=xotclConfig.sh soname=libxotcl1.6.8.so
fi

fail() {
    printf '%s: %s\n' "$0" "$1" >&2
    exit 1
}

# Prints a word so that a shell reads it back unchanged.
quote() {
    case $1 in
        *[!A-Za-z0-9_/.,+=:-]*) printf "'%s'" "$(printf %s "$1" | sed "s/'/'\\\\''/g")" ;;
        *) printf %s "$1" ;;
    esac
}

# tcl_setting NAME: a value from tclConfig.sh.
tcl_setting() {
    # shellcheck source=/dev/null
    (set +u && . "$TCL_CONFIG" && eval "printf %s \"\$$1\"")
}

# Prints the flag that has a program look for libraries in this folder. Windows has none.
run_path() { [ "$SYSTEM" = windows ] || printf ' -Wl,-rpath,%s' "$(quote "$1")"; }

# write_config PACKAGE_DIR INCLUDE_DIR: prints xotclConfig.sh, with the variables of XOTcl 1.6's.
write_config() {
    define() { printf 'XOTCL_%s=%s\n' "$1" "$(quote "$2")"; }
    major=${VERSION%%.*} short=${VERSION%.*}
    echo '# The flags for compiling against XOTcl. Use it together with tclConfig.sh.'
    define VERSION "$short"
    define MAJOR_VERSION "$major"
    define MINOR_VERSION "${short#*.}"
    define RELEASE_LEVEL ".${VERSION##*.}"
    define LIB_FILE "$library_file"
    define STUB_LIB_FILE "lib$stubs.a"
    define SHARED_LIB_SUFFIX "$VERSION$EXTENSION"
    define UNSHARED_LIB_SUFFIX "$VERSION.a"
    define SRC_DIR "$1"
    define COMPATIBLE_TCLSH "$TCLSH"
    define TCL_CONFIG "$TCL_CONFIG"
    for stage in '' BUILD_; do
        define "${stage}INCLUDE_DIR" "$2"
        define "${stage}INCLUDE_SPEC" "-I$(quote "$2")"
        define "${stage}LIB_SPEC" "-L$(quote "$1")$(run_path "$1") -l$library"
        define "${stage}STUB_LIB_SPEC" "-L$(quote "$1") -l$stubs"
        define "${stage}STUB_LIB_PATH" "$1/lib$stubs.a"
    done
}

# compile ARGUMENT...: the C compiler, with Tcl's headers and ours. CFLAGS may hold several words.
compile() {
    eval "${TARGET_COMPILER:-${CC:-cc}} ${CFLAGS:--O2} -Iinclude $(tcl_setting TCL_INCLUDE_SPEC) \"\$@\" ${libraries:-}"
}

# build_shells DIR PATH SHELL WISH FLAG...: two shells in DIR, with the packages at PATH relative to it.
# Those of Tcl 9 end in "9", and have the plain names too unless these are taken.
build_shells() (
    dir=$1 path=$(printf %s "$2" | sed 's/["\\]/\\&/g') shells="$3:0 $4:1"
    shift 4
    libraries="${LDFLAGS:-} $(tcl_setting TCL_LIB_SPEC)"
    # A shared Tcl brings its own libraries, whose files for linking need not be installed.
    [ "$(tcl_setting TCL_SHARED_BUILD)" = 1 ] || libraries="$libraries $(tcl_setting TCL_LIBS)"
    tcl_libdir=$(dirname "$(tcl_setting TCL_STUB_LIB_PATH)")
    case $tcl_libdir in
        /usr/lib*) ;;
        *) libraries=$libraries$(run_path "$tcl_libdir") ;;
    esac
    case $SYSTEM in
        linux) libraries="-Wl,--as-needed $libraries" ;;
        windows) set -- "$@" -municode ;;
    esac
    for shell in $shells; do
        name=${shell%:*}
        remove_shell "$dir/$name"
        compile -DWITH_TK="${shell#*:}" -DPACKAGES="\"$path\"" -DNAME="\"$name\"" -DPACKAGE="\"$package\"" \
            -DEDITOR="\"$editor\"" "$@" -o "$dir/$name$shell_suffix" packaging/shell.c
        give_plain_name "$dir/$name"
    done
)

# remove_shell PATH: removes this Tcl's shell, and its copy under the plain name.
remove_shell() {
    ! cmp -s "$1$exe" "$1$shell_suffix" || rm -f "$1$exe"
    rm -f "$1$shell_suffix"
}

give_plain_name() { [ -e "$1$exe" ] || [ ! -e "${1}9$exe" ] || cp "${1}9$exe" "$1$exe"; }

# build_xotcl_shells DIR PATH
build_xotcl_shells() { build_shells "$1" "$2" xotclsh xowish; }

# build_nx_shells DIR PATH FOLDER: the drop-in is in that folder of the packages.
build_nx_shells() { build_shells "$1" "$2" nxsh nxwish -DDROP_IN="\"$3\""; }
