#!/bin/sh
# For configure: which system is built for, and with which tools. It uses fail, have and need.
# shellcheck disable=SC2034 # for configure

# Sets system, machine and platform, which is the name that packaging/load.tcl looks for.
name_platform() {
    case $1 in
        x86_64-*) machine=x86_64 ;;
        aarch64-* | arm64-*) machine=aarch64 ;;
        *) machine=${1%%-*} ;;
    esac
    case $1 in
        i?86-* | arm-* | armv* | armeb-* | thumb* | mips-* | mipsel-* | powerpc-* | riscv32* | wasm32-* | *x32 | *_ilp32)
            fail "XOTcl needs a 64-bit system and Tcl, and $1 has 32 bits" ;;
        *-linux-musl) system=linux platform=linux-musl-$machine rust_target=$machine-unknown-linux-musl ;;
        *-linux | *-linux-gnu*) system=linux platform=linux-$machine rust_target=$machine-unknown-linux-gnu ;;
        *-apple-darwin*) system=macos platform=macos-$machine rust_target=$machine-apple-darwin ;;
        *-mingw32 | *-windows-gnu) system=windows platform=windows-$machine rust_target=$machine-pc-windows-gnu ;;
        *-msvc | *-msys | *-cygwin) fail "on Windows, XOTcl is built with MinGW-w64 (in MSYS2: the shell UCRT64), not for $1" ;;
        *) fail "XOTcl runs on Linux, macOS and Windows, and $1 is none of them" ;;
    esac
}

target_setting() { echo "export CARGO_TARGET_$(echo "$rust_target" | tr a-z- A-Z_)_$1 = $2"; }

# zig's linker for macOS would export every symbol, so Rust's own links, with zig's description of the
# system's library. That has all that we call of the other libraries which Rust names.
link_with_lld() {
    zig_folder=$({ zig env || python-zig env; } 2>/dev/null | sed -n 's/.*lib_dir[" ]*[:=] "\(.*\)".*/\1/p')
    libraries=${XDG_CACHE_HOME:-${HOME:-.}/.cache}/xotcl-macos-libraries
    mkdir -p "$libraries"
    for name in System c m iconv; do
        # The linker refuses variants of a processor that are newer than itself.
        sed 's/arm64e\.[a-z0-9]*-/arm64e-/g' "$zig_folder/libc/darwin/libSystem.tbd" >"$libraries/lib$name.tbd" ||
            fail "cannot find zig's library for macOS"
    done
    cargo_settings="export MACOSX_DEPLOYMENT_TARGET = 11.0
export XOTCL_SYSTEM_LIBRARIES = $libraries
$(target_setting LINKER rust-lld)"
}

# A cross-compiler of GNU's, unless the triple ends in a version of glibc. Else zig, which has all.
choose_cross_compiler() {
    glibc=''
    case $1 in *-gnu.*) glibc=.${1#*-gnu.} ;; esac
    case $platform in
        windows-*) gnu=$machine-w64-mingw32 zig='' ;;
        macos-*) gnu='' zig=$machine-macos.11.0-none ;;
        linux-musl-*) gnu='' zig=$machine-linux-musl ;;
        *) gnu=$machine-linux-gnu zig=$gnu$glibc ;;
    esac
    if [ -n "${CC:-}" ] || { [ -z "$glibc" ] && [ -n "$gnu" ] && have "$gnu-gcc"; }; then
        compiler=${CC:-$gnu-gcc} archiver=${AR:-$gnu-ar}
        have "$archiver" || archiver='ar'
        cargo_settings="export CC_$(echo "$rust_target" | tr - _) = $compiler
$(target_setting LINKER "$compiler")"
    elif [ -z "$zig" ]; then
        need "$gnu-gcc (Debian: gcc-mingw-w64-x86-64-win32)"
    elif have cargo-zigbuild; then
        compiler="cargo-zigbuild zig cc -- -target $zig" archiver='cargo-zigbuild zig ar --'
        cargo_build=zigbuild rust_target=$rust_target$glibc
        [ "$system" != macos ] || link_with_lld
    else
        need "a C compiler for $1 (pip install ziglang cargo-zigbuild; or set CC)"
    fi
}

require_rust() {
    # There, an older standard library would allocate for the very variables that our allocator uses.
    [ "$system" = windows ] && oldest=93 || oldest=88
    if ! have cargo || [ "$(rustc --version | cut -d . -f 2)" -lt "$oldest" ]; then
        need "cargo (Rust 1.$oldest or later)"
    elif [ ! -d "$(rustc --print target-libdir --target "${rust_target%%.*}" 2>/dev/null)" ]; then
        [ -z "$rust_target" ] || need "Rust's library for that system (rustup target add ${rust_target%%.*})"
    fi
}

# choose_target TRIPLE: an empty one means this machine. Also sets rust_target, which is empty for
# cargo's own, cargo_build, and for another machine compiler, archiver and cargo_settings.
choose_target() {
    cargo_build=build compiler=${CC:-cc} archiver='' cargo_settings=''
    if [ -n "$1" ]; then
        name_platform "$1"
        choose_cross_compiler "$1"
    elif have "${compiler%% *}"; then
        name_platform "$($compiler -dumpmachine)"
        # Cargo's own target on Windows may be Microsoft's compiler.
        [ "$system" = windows ] || rust_target=''
    else
        system='' rust_target=''
        need 'a C compiler (Debian: build-essential)'
    fi
    require_rust
}

# links_with COMPILER_FLAGS LIBRARIES: whether a program for the target can call that Tcl. A library
# for glibc would link into a program for musl, and not run.
links_with() (
    case $platform:${TCL_CC:-} in linux-musl-*:*musl*) ;; linux-musl-*) exit 1 ;; esac
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    printf '#include <tcl.h>\nint main(void) { return !Tcl_CreateInterp(); }\n' >"$work/try.c"
    eval "$compiler $1 -o \"\$work/try\" \"\$work/try.c\" $2" >/dev/null 2>&1
)
