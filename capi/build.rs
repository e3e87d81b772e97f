//! Gives the shared library the name under which `make install-c` installs it.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libvfd.so.0");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
