use std::io::{self, Cursor, Read, Write};

use flate2::write::GzEncoder;
use kinesic_lab::text::{LineError, Lines, MAX_LINE_BYTES};

const TEXT: &str = "{é\n\n  \nlast";

fn lines(bytes: impl Into<Vec<u8>>) -> Vec<(u64, String)> {
    let lines = Lines::new(Cursor::new(bytes.into())).unwrap();
    lines
        .map(Result::unwrap)
        .map(|line| (line.number, line.text))
        .collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let expected = [(1, "{é".into()), (4, "last".into())];
    assert_eq!(lines(&b"{\xe9\n\n\nlast\n"[..]), expected);
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", TEXT.replace('\n', ending));
            let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
            for saved in [
                utf16(u16::to_le_bytes),
                utf16(u16::to_be_bytes),
                text.clone().into_bytes(),
            ] {
                assert_eq!(lines(gzip(&saved)), expected, "gzipped {saved:?}");
                assert_eq!(lines(saved), expected, "{text:?}");
            }
        }
    }
}

#[test]
fn joined_files_read_as_one() {
    let joined = [gzip(b"a\n"), gzip("\u{feff}b\n".as_bytes())].concat();
    assert_eq!(lines(joined), [(1, "a".into()), (2, "b".into())]);
}

#[test]
fn an_overlong_line_is_refused_and_the_next_is_read() {
    let long = io::repeat(b'x').take(MAX_LINE_BYTES as u64 + 1);
    let mut lines = Lines::new(long.chain(&b"\nnext"[..])).unwrap();
    assert!(matches!(lines.next(), Some(Err(LineError::TooLong(1)))));
    assert_eq!(lines.next().unwrap().unwrap().text, "next");
}

#[test]
fn a_cut_gzip_file_gives_its_lines_and_then_one_error() {
    let mut packed = gzip(b"first\nsecond\n");
    packed.truncate(packed.len() - 4);
    let read = Vec::from_iter(Lines::new(Cursor::new(packed)).unwrap());
    assert!(
        matches!(read[..], [Ok(_), Ok(_), Err(LineError::Unreadable(3, _))]),
        "{read:?}"
    );
}
