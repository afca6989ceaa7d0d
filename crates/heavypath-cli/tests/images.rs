//! The pictures in the docs are what the command writes today.

use std::path::Path;
use std::process::Command;

#[test]
fn each_picture_is_what_its_command_writes() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let read = |name: &str| std::fs::read_to_string(root.join(name)).unwrap().replace("\r\n", "\n");
    let page = read("docs/drawing.md");
    let commands = page.lines().filter_map(|line| line.strip_prefix("heavypath "));
    let pictures: Vec<_> = commands.filter_map(|line| line.split_once(" -o docs/")).collect();
    assert_eq!(pictures.len(), 4);
    for (args, image) in pictures {
        let mut command = Command::new(env!("CARGO_BIN_EXE_heavypath"));
        let output = command.args(args.split(' ')).current_dir(&root).output().unwrap();
        let (drawn, stored) =
            (String::from_utf8(output.stdout).unwrap(), read(&format!("docs/{image}")));
        assert!(drawn == stored, "to renew it: heavypath {args} -o docs/{image}");
    }
}
