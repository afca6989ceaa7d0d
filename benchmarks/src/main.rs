//! Runs the named suites, or all of them, and prints their tables.

mod measure;
mod suites;
mod textbook;
mod trees;

fn main() {
    let names: Vec<String> = std::env::args().skip(1).collect();
    for (name, run) in suites::ALL {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            println!("{name}\n\n{}", run());
        }
    }
}
