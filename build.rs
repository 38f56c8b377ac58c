//! Generates the bindings to Tcl's private headers and compiles the C parts.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Where `tclConfig.sh` lies when `configure` has not said so.
const USUAL_CONFIGS: [&str; 3] =
    ["/usr/lib/tcl8.6/tclConfig.sh", "/usr/local/lib/tclConfig.sh", "/usr/lib64/tclConfig.sh"];

const SETTINGS: [&str; 5] =
    ["TCL_VERSION", "TCL_DEFS", "TCL_INCLUDE_SPEC", "TCL_SRC_DIR", "TCL_STUB_LIB_PATH"];

fn tcl_config() -> PathBuf {
    println!("cargo:rerun-if-env-changed=TCL_CONFIG");
    env::var_os("TCL_CONFIG")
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
    let split = |name| shlex::split(&settings[name]).expect("tclConfig.sh has unbalanced quotes");
    let mut flags = split("TCL_DEFS");
    flags.push("-DUSE_TCL_STUBS".into());
    flags.extend(split("TCL_INCLUDE_SPEC"));
    flags.extend(
        ["generic", "unix", "libtommath"].map(|dir| format!("-I{}/{dir}", settings["TCL_SRC_DIR"])),
    );
    flags
}

fn generate_bindings(flags: &[String], out: &Path) {
    bindgen::Builder::default()
        .header("src/tcl/shim.c")
        .clang_args(flags)
        .allowlist_type("Interp|CompileEnv|ByteCode|VarInHash|CommandTrace|AllocCache")
        .allowlist_type("ImportedCmdData|NRE_callback|LocalCache|Tcl_HashKeyType|Xotcl.*")
        .allowlist_type("InstructionDesc")
        .allowlist_var("tclStubsPtr|tclIntStubsPtr|(TCL|VAR|NS|CMD|FRAME|INST)_.*")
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
        .generate()
        .expect("cannot read Tcl's private headers (tclInt.h, tclCompile.h)")
        .write_to_file(out.join("tcl_private.rs"))
        .expect("cannot write the bindings");
}

fn compile_shims(flags: &[String]) {
    let mut build = cc::Build::new();
    for flag in flags {
        build.flag(flag);
    }
    for folder in ["src/tcl", "src/capi"] {
        let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        for file in files.filter(|file| file.extension().is_some_and(|end| end == "c")) {
            println!("cargo:rerun-if-changed={}", file.display());
            build.file(file);
        }
    }
    println!("cargo:rerun-if-changed=include");
    build.compile("xotcl_shim");
}

/// `tclstub` for `/usr/lib/libtclstub.a`.
fn library_name(file: &Path) -> &str {
    let stem = file.file_stem().and_then(|stem| stem.to_str());
    stem.and_then(|stem| stem.strip_prefix("lib")).expect("TCL_STUB_LIB_PATH names a library")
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
    let flags = compiler_flags(&settings);
    generate_bindings(&flags, Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")));
    compile_shims(&flags);

    let stubs = Path::new(&settings["TCL_STUB_LIB_PATH"]);
    let folder = stubs.parent().expect("TCL_STUB_LIB_PATH names a file");
    println!("cargo:rustc-link-search=native={}", folder.display());
    println!("cargo:rustc-link-lib={}", library_name(stubs));
    // Hooks into Tcl outlive any one interpreter, so the library must stay mapped.
    println!("cargo:rustc-cdylib-link-arg=-Wl,-z,nodelete");
    // The stubs table must lead to our functions, even if XOTcl 1.6 is in the process too.
    println!("cargo:rustc-cdylib-link-arg=-Wl,-Bsymbolic");
    // The name of the C interface, which no release changes. Add-ons that were linked with XOTcl 1.6.8
    // ask for it, and would otherwise bring in that library, uninitialised, and crash.
    // Tcl 9 has no such add-ons, and its own name keeps the two binaries apart.
    let soname = if tcl9 { "libtcl9xotcl.so.1" } else { "libxotcl1.6.8.so" };
    println!("cargo:rustc-cdylib-link-arg=-Wl,-soname,{soname}");
}
