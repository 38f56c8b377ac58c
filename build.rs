//! Generates the bindings to Tcl's private headers, compiles the C parts, and instructs the linker.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Where `tclConfig.sh` lies when `configure` has not said so.
const USUAL_CONFIGS: [&str; 3] =
    ["/usr/lib/tcl8.6/tclConfig.sh", "/usr/local/lib/tclConfig.sh", "/usr/lib64/tclConfig.sh"];

const SETTINGS: [&str; 3] = ["TCL_VERSION", "TCL_DEFS", "TCL_SRC_DIR"];

/// The options of a Tcl that change its structures. The others describe the system that it was built
/// on, which need not be our target.
const LAYOUT_OPTIONS: [&str; 7] = [
    "TCL_THREADS",
    "USE_THREAD_ALLOC",
    "TCL_MEM_DEBUG",
    "TCL_COMPILE_STATS",
    "TCL_COMPILE_DEBUG",
    "TCL_UTF_MAX",
    "NDEBUG",
];

/// Our tables of stubs have names of their own, as a static program may have Tcl's too.
const OUR_FLAGS: [&str; 3] =
    ["-DUSE_TCL_STUBS", "-DtclStubsPtr=xotcl_public_stubs", "-DtclIntStubsPtr=xotcl_private_stubs"];

fn variable(name: &str) -> Option<String> {
    println!("cargo:rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn tcl_config() -> PathBuf {
    variable("TCL_CONFIG")
        .map(PathBuf::from)
        .or_else(|| USUAL_CONFIGS.iter().map(PathBuf::from).find(|path| path.exists()))
        .expect("tclConfig.sh not found: run ./configure, or set TCL_CONFIG")
}

/// The file is a shell script, and Debian's sources another one, so a shell reads it.
fn read_settings(config: &Path) -> HashMap<&'static str, String> {
    let words = SETTINGS.map(|name| format!("\"${name}\"")).join(" ");
    let output = Command::new("sh")
        .args(["-c", &format!(". \"$0\" && printf '%s\\n' {words}")])
        .arg(config)
        .output()
        .expect("cannot run sh");
    assert!(output.status.success(), "cannot read {}", config.display());
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    SETTINGS.into_iter().zip(text.lines().map(str::to_owned)).collect()
}

fn compiler_flags(settings: &HashMap<&str, String>) -> Vec<String> {
    let changes_layouts = |flag: &&str| {
        let name = flag.strip_prefix("-D").and_then(|definition| definition.split('=').next());
        name.is_some_and(|name| LAYOUT_OPTIONS.contains(&name))
    };
    let source = variable("TCL_SOURCE").unwrap_or_else(|| settings["TCL_SRC_DIR"].clone());
    let options = settings["TCL_DEFS"].split_whitespace().filter(changes_layouts);
    options.chain(OUR_FLAGS).map(String::from).chain([format!("-I{source}/generic")]).collect()
}

/// For another system, libclang alone finds no `<stdbool.h>`. GNU's compiler has one.
fn compiler_headers() -> Option<String> {
    let compiler = Some(cc::Build::new().get_compiler()).filter(cc::Tool::is_like_gnu)?;
    let folder = compiler.to_command().arg("-print-file-name=include").output().ok()?.stdout;
    Some(format!("-idirafter{}", String::from_utf8_lossy(&folder).trim()))
}

fn generate_bindings(flags: &[String], out: &Path) {
    bindgen::Builder::default()
        .header("src/tcl/shim.c")
        .clang_args(flags)
        // For zig's headers of macOS, which are newer than some libclang.
        .clang_args(["-Wno-builtin-macro-redefined", "-D__is_target_environment(x)=0"])
        .clang_args(compiler_headers())
        .allowlist_type("Interp|CompileEnv|ByteCode|VarInHash|CommandTrace|AllocCache")
        .allowlist_type("ImportedCmdData|NRE_callback|LocalCache|Tcl_HashKeyType|Xotcl.*")
        .allowlist_type("InstructionDesc")
        .allowlist_var("xotcl_.*_stubs|(TCL|VAR|NS|CMD|FRAME|INST)_.*")
        .allowlist_var("DELETED|ERR_ALREADY_LOGGED|CANCELED")
        .allowlist_function("xotcl_shim_.*")
        .opaque_type("Tcl_Interp")
        // Tcl 9 has an enumeration where Tcl 8 has macros.
        .allowlist_type("TclInstruction")
        .prepend_enum_name(false)
        .default_macro_constant_type(bindgen::MacroTypeVariation::Signed)
        .layout_tests(false)
        .derive_debug(false)
        .generate_comments(false)
        .formatter(bindgen::Formatter::None)
        .generate()
        .expect("cannot read Tcl's private headers (tclInt.h, tclCompile.h)")
        .write_to_file(out.join("tcl_private.rs"))
        .expect("cannot write the bindings");
}

fn compile_shims(flags: &[String], system: &str) {
    let of_system = format!("src/tcl/system/{system}.c");
    let files = ["src/tcl/shim.c", "src/capi/table.c", &of_system];
    let files: Vec<_> = files.into_iter().filter(|file| Path::new(file).exists()).collect();
    for source in files.iter().chain(&["include", "src/tcl/private.h"]) {
        println!("cargo:rerun-if-changed={source}");
    }
    cc::Build::new().flags(flags).files(files).compile("xotcl_shim");
}

/// Gives the library the name by which programs that are linked with it ask for it.
fn linker_arguments(system: &str, tcl9: bool, out: &Path) -> Vec<String> {
    let name = format!("lib{}xotcl{}", if tcl9 { "tcl9" } else { "" }, env!("CARGO_PKG_VERSION"));
    match system {
        "linux" => {
            // That is the name of the C interface, which no release changes. Add-ons that were linked
            // with XOTcl 1.6.8 ask for it, and would otherwise bring in that library, uninitialised,
            // and crash. Tcl 9 has no such add-ons, and its own name keeps the two binaries apart.
            let soname = if tcl9 { "libtcl9xotcl.so.1" } else { "libxotcl1.6.8.so" };
            // The stubs table must lead to our functions, even if XOTcl 1.6 is in the process too.
            vec![format!("-Wl,-soname,{soname}"), "-Wl,-Bsymbolic".into(), "-Wl,-z,nodelete".into()]
        }
        // From another system, no compiler stands between Rust and the linker: see packaging/target.sh.
        "macos" => match (variable("XOTCL_SYSTEM_LIBRARIES"), format!("@rpath/{name}.dylib")) {
            (Some(folder), name) => vec![format!("-L{folder}"), "-install_name".into(), name],
            (None, name) => vec![format!("-Wl,-install_name,{name}")],
        },
        "windows" => {
            let definition = out.join("name.def");
            fs::write(&definition, format!("LIBRARY \"{name}.dll\"\n")).expect("cannot write");
            vec![definition.display().to_string()]
        }
        other => panic!("XOTcl runs on Linux, macOS and Windows, and the target is {other}"),
    }
}

fn main() {
    let config = tcl_config();
    println!("cargo:rerun-if-changed={}", config.display());
    let settings = read_settings(&config);
    let tcl9 = match settings["TCL_VERSION"].as_str() {
        "8.6" => false,
        "9.0" => true,
        other => panic!("XOTcl needs Tcl 8.6 or 9.0, and {} is of {other}", config.display()),
    };
    println!("cargo:rustc-check-cfg=cfg(tcl9, misuse)");
    if tcl9 {
        println!("cargo:rustc-cfg=tcl9");
    }
    let system = env::var("CARGO_CFG_TARGET_OS").expect("cargo names the target");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for argument in linker_arguments(&system, tcl9, &out) {
        println!("cargo:rustc-cdylib-link-arg={argument}");
    }
    let flags = compiler_flags(&settings);
    generate_bindings(&flags, &out);
    compile_shims(&flags, &system);
}
