//! The scenarios are embedded, and Cargo cannot know that by itself.

fn main() {
    println!("cargo::rerun-if-changed=scenarios/");
}
