use kinesic_detect::Model;

use crate::support::{Home, Server, failure, start};

fn databases(home: &Home) -> Vec<String> {
    let files = home.path().read_dir().unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.ends_with(".db")).collect()
}

#[test]
fn a_flag_wins_over_a_variable_and_a_variable_over_the_file() {
    for (flags, variable, expected) in [
        (
            &["--database", "sqlite://flag.db"][..],
            "sqlite://variable.db",
            "flag.db",
        ),
        (&[], "sqlite://variable.db", "variable.db"),
        (&[], "", "file.db"),
    ] {
        for command in [&["site", "list"][..], &["serve"]] {
            let home = Home::new();
            home.write(
                "k.toml",
                "database = 'sqlite://file.db'\nlisten = 'localhost:0'",
            );
            let mut process = home.command(command);
            process.args(flags).env("KINESIC_DATABASE", variable);
            process.env("KINESIC_CONFIG", "k.toml");
            match command {
                ["serve"] => drop(Server::spawn(&mut process)),
                _ => assert!(process.output().unwrap().status.success()),
            }
            assert_eq!(databases(&home), [expected]);
        }
    }
}

#[test]
fn a_file_saved_on_windows_reads_the_same() {
    let text = "\u{feff}# Réglages\r\n\r\ndatabase = 'sqlite://é.db'\r\nmax_visits = 1_000\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16] {
        let home = Home::new();
        home.write("k.toml", bytes);
        home.serve(&["--config", "k.toml"]);
        assert_eq!(databases(&home), ["é.db"]);
    }
}

#[test]
fn all_configuration_errors_are_reported_at_once_with_their_places() {
    let home = Home::new();
    let file = "max-visits = 0\n\nlisten-on = 'x'\ntrusted-proxy = ['10.0.0.0/8', 'nginx']\n\
                model = true\nlog-level = 'info\n";
    home.write("k.toml", file);
    let mut serve = home.command(&["serve", "--config", "k.toml", "--listen", "8080"]);
    let error = failure(
        serve
            .args(["--rate-limit", "-1"])
            .env("KINESIC_REQUEST_TIMEOUT", "1s"),
    );
    for expected in [
        "--listen: \"8080\" is not an address and port",
        "--rate-limit: \"-1\" is not a whole number",
        "KINESIC_REQUEST_TIMEOUT: \"1s\"",
        "k.toml, line 1, max-visits: \"0\"",
        "k.toml, line 3, listen-on: there is no such setting",
        "k.toml, line 4, trusted-proxy: \"nginx\"",
        "k.toml, line 5, model: expected a string",
        "k.toml, line 6: ",
    ] {
        assert!(error.contains(expected), "{expected} is not in {error}");
    }
    assert!(databases(&home).is_empty());
}

#[test]
fn what_cannot_be_used_stops_the_start_by_name() {
    let (home, _site, running) = start(&[]);
    home.write("notes.txt", "Not a database.\n");
    let model = Model::shipped().unwrap().parameters().to_bytes();
    home.write("cut.model", &model[..model.len() - 1]);
    for (flag, value, cause) in [
        ("--config", "absent.toml", "cannot read absent.toml"),
        (
            "--database",
            "sqlite://notes.txt",
            "notes.txt: the file is not a database",
        ),
        ("--database", "sqlite://.", "is a directory"),
        (
            "--database",
            "postgres://me:hunter2/@localhost/k",
            "percent-encoded",
        ),
        (
            "--model",
            "absent.model",
            "cannot load the model absent.model",
        ),
        ("--model", "cut.model", "cut.model: it is corrupt"),
        ("--listen", &running.address, "cannot listen on"),
    ] {
        let mut serve = home.command(&["serve", flag, value]);
        let error = failure(serve.env("KINESIC_LISTEN", "127.0.0.1:0"));
        assert!(
            error.contains(cause) && !error.contains("hunter2"),
            "{error}"
        );
    }
}

#[test]
fn a_model_file_replaces_the_built_in_one() {
    let home = Home::new();
    let site = home.add_site("shop");
    let mut parameters = Model::shipped().unwrap().parameters().clone();
    parameters.weights.insert("token_refused".into(), 9.5);
    home.write("own.model", parameters.to_bytes());
    let server = home.serve(&["--model", "own.model"]);
    let stored = server.stored(&site, &server.assess(&site, "")).ok();
    assert_eq!(stored["model"], Model::new(parameters).unwrap().version());
}

#[test]
fn no_break_spaces_from_a_web_page_are_spaces_unless_the_file_is_valid_with_them() {
    for (text, name) in [
        ("database\u{a0}=\u{a0}'sqlite://a.db'", "a.db"),
        ("database = 'sqlite://a\u{a0}b.db'", "a\u{a0}b.db"),
    ] {
        let home = Home::new();
        home.write("k.toml", text.as_bytes());
        home.serve(&["--config", "k.toml"]);
        assert_eq!(databases(&home), [name]);
    }
}

#[test]
fn a_command_says_where_it_made_a_database_and_only_then() {
    let home = Home::new();
    let [first, second] = [(); 2].map(|()| {
        let output = home.command(&["site", "list", "--json"]).output().unwrap();
        assert!(output.status.success());
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), "[]");
        String::from_utf8(output.stderr).unwrap()
    });
    let path = home.path().canonicalize().unwrap().join("kinesic.db");
    assert!(first.contains(&format!("new database at {}", path.display())));
    assert_eq!(second, "");
}
