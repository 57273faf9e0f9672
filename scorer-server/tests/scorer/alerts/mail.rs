use super::receivers::Receiver;
use super::{add, alert, submit};
use crate::support::{Home, failure};

const FROM: &str = "--mail-from=Kinesic <kinesic@scorer.example>";

fn through(server: &Receiver<String>) -> String {
    format!("--smtp-url=smtp://127.0.0.1:{}", server.port)
}

#[test]
fn what_others_wrote_stays_text_in_a_mail() {
    let (home, smtp) = (Home::new(), Receiver::smtp());
    let site = home.add_site("=?utf-8?q?x=0D=0ABcc:?= shop");
    add(&home, &["fraud@shop.example"]);
    let server = home.serve(&[&through(&smtp), FROM]);
    let verdict = submit(&server, &site, "a\r\nBcc: eve@evil.example\r\n.\r\nb");

    let mail = smtp.wait(1)[0].replace("=\n", "");
    assert!(
        mail.starts_with("RCPT TO:<fraud@shop.example>\nFrom:"),
        "{mail}"
    );
    assert!(
        mail.contains("\nSubject: [Kinesic] = ?utf-8?q?x=0D=0ABcc:?= shop: High risk\n"),
        "{mail}"
    );
    assert!(mail.contains(verdict["id"].as_str().unwrap()), "{mail}");
    assert!(
        mail.contains(r#"account: "a\r\nBcc: eve@evil.example\r\n.\r\nb""#),
        "{mail}"
    );
    assert!(!mail.contains("\nBcc"), "{mail}");
}

#[test]
fn a_test_says_why_a_mail_was_not_sent() {
    let (home, smtp) = (Home::new(), Receiver::smtp());
    home.add_site("shop");
    let [known, unknown] =
        ["fraud@shop.example", "nobody@shop.example"].map(|it| add(&home, &[it]));
    let server = through(&smtp);
    let refusal = |args: &[&str]| failure(&mut home.command(&[&["alert", "test"], args].concat()));
    assert!(refusal(&[&known]).contains("set --smtp-url"));
    assert!(refusal(&[&known, &server]).contains("--mail-from"));
    assert!(refusal(&[&unknown, &server, FROM]).ends_with("SMTP 550\n"));
    assert_eq!(
        alert(&home, &["test", &known, &server, FROM])["result"],
        "SMTP 250"
    );
    assert_eq!(smtp.got().len(), 1);

    let in_clear = refusal(&["--smtp-url=smtp://jo:hunter2@mail.invalid", FROM, "none"]);
    assert!(
        in_clear.contains("in clear") && !in_clear.contains("hunter2"),
        "{in_clear}"
    );
}
