//! The scenarios are embedded, and Cargo cannot know that by itself.

const CAPTURES: &str = "../../shared/captures";

fn main() {
    println!("cargo::rerun-if-changed=scenarios/");
    // The tests on real captures are listed as ignored where those do not lie beside the checkout.
    println!("cargo::rustc-check-cfg=cfg(has_captures)");
    if std::path::Path::new(CAPTURES).is_dir() {
        println!("cargo::rustc-cfg=has_captures");
        println!("cargo::rerun-if-changed={CAPTURES}");
    }
}
