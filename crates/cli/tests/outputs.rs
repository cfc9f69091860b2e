//! No output is lost, and nothing else is harmed by one.
#![cfg(unix)]

mod common;

use std::fs::{self, File, Permissions};
use std::io::{self, PipeWriter};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use common::{Folder, MODEL};

/// Each subcommand, with a flag that still needs its file.
const OUTPUTS: [&str; 8] = [
    "classify m.ode --json",
    "classify m.ode --svg",
    "classify m.ode --points p.csv --json",
    "landscape m.ode --json",
    "landscape m.ode --points p.csv --outlines",
    "discriminants m.ode --json",
    "simulate m.ode --from 1,1 --json",
    "simulate m.ode --from 1,1 --csv",
];

fn folder_with_points() -> Folder {
    let folder = Folder::new();
    folder.put("p.csv", "e,f\n-2,-3\n");
    folder
}

fn closed_pipe() -> PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn closed_streams_cost_no_file() {
    let folder = Folder::new();
    // More than one batch, and a row that is warned of.
    folder.put("p.csv", format!("e,f\n1,\n{}", "-2,-3\n".repeat(9000)));
    let with_dash = [
        "landscape m.ode --json - --svg",
        "classify m.ode --svg - --json",
        "simulate m.ode --from 1,1 --json - --csv",
    ];

    for words in OUTPUTS.into_iter().chain(with_dash) {
        folder.warned(&format!("{words} expected"));
        let mut command = folder.command(&format!("{words} out"));
        command.stdout(closed_pipe()).stderr(closed_pipe());

        assert_eq!(command.status().unwrap().code(), Some(0), "{words}");
        assert!(folder.get("out") == folder.get("expected"), "{words}");
    }

    let mut failing = folder.command("classify missing.ode");
    assert_eq!(
        failing.stderr(closed_pipe()).status().unwrap().code(),
        Some(2)
    );
}

#[test]
fn a_descriptor_is_written_through() {
    let folder = folder_with_points();
    symlink("/dev/stdout", folder.path("link")).unwrap();

    for words in OUTPUTS {
        folder.output(&format!("{words} expected"));
        for name in ["/dev/stdout", "/dev/fd/1", "link", "log"] {
            folder.put("log", "earlier\n");
            let log = File::options()
                .append(true)
                .open(folder.path("log"))
                .unwrap();
            let status = folder
                .command(&format!("{words} {name}"))
                .stdout(log)
                .status();
            assert!(status.unwrap().success());

            let log = folder.get("log");
            let is_whole = log.starts_with("earlier\n") && log.contains(&folder.get("expected"));
            assert!(is_whole, "{words} {name}");
        }
    }
}

#[test]
fn a_descriptor_keeps_its_position_for_the_next_writer() {
    let folder = Folder::new();
    folder.output("classify m.ode --json expected");

    let script = "{ echo a >&3; \"$0\" classify m.ode --json /dev/fd/3; echo b >&3; } 3> log";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_blowup")]);
    assert!(
        shell
            .current_dir(folder.path(""))
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(
        folder.get("log"),
        format!("a\n{}b\n", folder.get("expected"))
    );
}

#[test]
fn a_read_only_file_is_refused_before_any_work() {
    let folder = folder_with_points();
    folder.put("kept", "old");
    fs::set_permissions(folder.path("kept"), Permissions::from_mode(0o444)).unwrap();
    symlink("kept", folder.path("link")).unwrap();
    // This fault would be reported if the model were read first.
    folder.put("m.ode", "x' = exp(x)");

    for words in OUTPUTS {
        for name in ["kept", "link"] {
            let message = folder.error(&format!("{words} {name}"), 1);
            assert!(message.contains("read-only"), "{words}: {message}");
        }
    }
    assert_eq!(folder.get("kept"), "old");
}

#[test]
fn an_input_is_not_overwritten_through_any_link() {
    let folder = folder_with_points();
    symlink("m.ode", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("m.ode"), folder.path("hard")).unwrap();

    for words in OUTPUTS {
        for name in ["soft", "hard"] {
            folder.error(&format!("{words} {name}"), 2);
        }
    }
    assert_eq!(folder.get("m.ode"), MODEL);

    let points = File::options()
        .append(true)
        .open(folder.path("p.csv"))
        .unwrap();
    let mut feeding_itself = folder.command("classify m.ode --points p.csv");
    let output = feeding_itself.stdout(points).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn a_link_is_followed_and_stays_a_link() {
    let folder = Folder::new();
    symlink("new.json", folder.path("link")).unwrap();
    folder.error("classify m.ode --json link --svg new.json", 2);

    folder.output("classify m.ode --json link");
    assert!(folder.path("link").is_symlink() && folder.get("new.json").contains("no-blow-up"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_device_fails_the_command_and_costs_no_other_output() {
    let folder = folder_with_points();
    let output = folder.run("landscape m.ode --json /dev/full --svg a.svg", "2");
    assert_eq!(output.status.code(), Some(1));
    assert!(folder.get("a.svg").contains("</svg>") && !output.stdout.is_empty());

    let full = File::options().write(true).open("/dev/full").unwrap();
    let mut command = folder.command("classify m.ode --points p.csv --json p.json");
    assert_eq!(
        command.stdout(full).output().unwrap().status.code(),
        Some(1)
    );
    assert!(folder.get("p.json").contains("blow-up"));
}

#[test]
fn input_that_never_comes_ends_with_the_time_limit() {
    let folder = Folder::new();
    for subcommand in ["classify", "landscape", "discriminants"] {
        let (reader, _writer) = io::pipe().unwrap();
        let words = format!("{subcommand} /dev/stdin --time-limit 0.01 --json out");
        let output = folder.command(&words).stdin(reader).output().unwrap();

        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains("stage `reading`"));
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}
