//! Checks against the public recordings, where `KINESIC_CORPUS` names a folder that holds them.

use std::path::PathBuf;

use kinesic_lab::import::Corpus;
use kinesic_lab::replay;

pub fn root() -> PathBuf {
    let root = std::env::var_os("KINESIC_CORPUS");
    root.expect("KINESIC_CORPUS names no folder").into()
}

#[test]
#[ignore = "needs the public recordings in KINESIC_CORPUS"]
fn the_first_recordings_of_each_corpus_import_and_replay_alike_by_both_routes() {
    for corpus in Corpus::ALL {
        for trace in corpus.traces(&root().join(corpus.name())).take(20) {
            let trace = trace.unwrap();
            let visit = replay::records(&trace).unwrap();
            assert!(!visit.records.is_empty(), "{}", trace.id);
            assert_eq!(visit, replay::extract(&trace), "{}", trace.id);
        }
    }
}
