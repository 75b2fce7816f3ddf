//! The conformance suite: its file, its limits, and that this crate passes it.

use std::collections::BTreeSet;

use cpsp::fuzz::{check_invariants, conformance_books, conformance_region_files};
use cpsp::{ChunkError, Error, Options, OwnedPopEntry, ReadError, Regions, Summary, Verdict};

use crate::{each_instruction_set, lightly_sampled};

#[test]
#[cfg(feature = "serde")]
fn the_committed_file_has_these_cases() {
    use cpsp::Text;
    use serde_json::to_string as json;

    let head = |name: &str, section: &str, assumes: &[&str], bytes: &[u8]| {
        let [name, section, text] =
            [name.as_bytes(), section.as_bytes(), bytes].map(|it| json(&Text::new(it)).unwrap());
        let assumes = json(assumes).unwrap();
        format!(r#""name":{name},"section":{section},"assumes":{assumes},"text":{text}"#)
    };
    let mut file = String::new();
    for case in conformance_books() {
        let head = head(&case.name, case.section, &case.assumes, &case.file.bytes);
        let (verdict, entries) = (case.file.verdict, json(&case.file.entries).unwrap());
        file += &format!("{{{head},\"verdict\":\"{verdict}\",\"entries\":{entries}}}\n");
    }
    for case in conformance_region_files() {
        let names = case.file.names.as_ref().map(|names| names.iter().map(|name| Text::new(name)));
        let names = json(&names.map(Vec::from_iter)).unwrap();
        file += &format!(
            "{{{},\"names\":{names}}}\n",
            head(&case.name, case.section, &case.assumes, &case.file.bytes)
        );
    }
    assert!(file.len() < 1_000_000, "{}", file.len());
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/conformance.jsonl");
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(path, &file).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == file, "to write it anew, run with BLESS=1");
}

#[test]
fn cases_are_few_and_name_each_reading_that_they_assume() {
    let books = conformance_books().into_iter().map(|case| {
        // Whether reserved bits are kept is a ruling, which the mask takes out of the comparison.
        let is_masked = case.name.starts_with("The POP Flag");
        (case.name, case.assumes, case.file.depends_on_rulings() && !is_masked)
    });
    let regions = conformance_region_files().into_iter();
    let regions = regions.map(|it| (it.name, it.assumes, it.file.depends_on_rulings()));
    let (mut names, mut readings) = (BTreeSet::new(), BTreeSet::new());
    for (name, assumes, depends_on_rulings) in books.chain(regions) {
        assert!(!depends_on_rulings || !assumes.is_empty(), "{name}");
        assert!(names.insert(name.clone()), "{name}");
        readings.extend(assumes);
    }
    assert!(names.len() < 600, "{}", names.len());
    let page = include_str!("../../docs/fuzzing.md");
    for reading in readings {
        assert!(page.contains(&format!("| `{reading}` |")), "{reading}");
    }
}

/// The summary that a way of reading ends with, or the cause of the rejection.
type Outcome = Result<Summary, Error>;

type Source = fn(Options, &[u8], &mut Vec<OwnedPopEntry>) -> Outcome;

fn stream_outcome(finished: Result<Summary, ReadError>, summary: Option<Summary>) -> Outcome {
    match finished {
        Err(ReadError::Rejected(error)) => Err(error),
        _ => Ok(summary.unwrap()),
    }
}

const SOURCES: &[Source] = &[
    |options, bytes, kept| {
        let mut entries = options.entries(bytes);
        entries.try_for_each(|pop| pop.map(|pop| kept.push(pop.into())))?;
        Ok(entries.summary().unwrap())
    },
    |options, bytes, kept| {
        let files = options.files(bytes.into(), None)?;
        kept.extend(files.phonebook().iter().map(Into::into));
        Ok(files.phonebook().summary())
    },
    |options, bytes, kept| {
        let mut reader = options.reader(bytes);
        while let Ok(Some(pop)) = reader.next_entry() {
            kept.push(pop.into());
        }
        stream_outcome(reader.finish(), reader.summary())
    },
    |options, bytes, kept| {
        let mut reader = options.line_reader(bytes);
        while let Ok(Some(line)) = reader.next_line() {
            kept.extend(line.entry().map(Into::into));
        }
        stream_outcome(reader.finish(), reader.summary())
    },
    #[cfg(feature = "tokio")]
    |options, bytes, kept| {
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
            let mut reader = options.async_reader(bytes);
            while let Ok(Some(pop)) = reader.next_entry().await {
                kept.push(pop.into());
            }
            stream_outcome(reader.finish().await, reader.summary())
        })
    },
    |options, bytes, kept| {
        let mut parser = options.push_parser();
        parser.feed(bytes, |pop| kept.push(pop.into()))?;
        parser.finish(|pop| kept.push(pop.into()))
    },
    |options, mut bytes, kept| {
        let mut buffer = [0; 16_384];
        let mut parser = options.chunk_parser(&mut buffer);
        let mut read = || {
            while let Some(pop) = parser.next_entry(&mut bytes)? {
                kept.push(pop.into());
            }
            parser.finish().map(|last| kept.extend(last.map(Into::into)))
        };
        match read() {
            Err(ChunkError::Rejected(error)) => Err(error),
            _ => Ok(parser.summary().unwrap()),
        }
    },
    |options, bytes, kept| {
        let commit = |part: &mut Vec<_>| {
            kept.append(part);
            Ok(())
        };
        let read =
            options.blocks(bytes).for_each_entry(1, |part, pop| part.push(pop.into()), commit);
        let summary = read.as_ref().ok().copied();
        stream_outcome(read, summary)
    },
];

#[test]
fn every_reader_passes_with_each_instruction_set() {
    for case in lightly_sampled(conformance_books()) {
        for options in each_instruction_set() {
            for read in SOURCES {
                let mut entries = Vec::new();
                let found = match read(options, &case.file.bytes, &mut entries) {
                    Ok(summary) => (summary.verdict, &entries[..]),
                    Err(error) => (Verdict::Rejected(error.diagnostic()), &[][..]),
                };
                assert_eq!(found, (case.file.verdict, &case.file.entries[..]), "{}", case.name);
            }
        }
        check_invariants(&case.file.bytes);
    }
    for case in conformance_region_files() {
        let read = Regions::parse(&case.file.bytes).ok();
        let names = read.map(|regions| regions.iter().map(|name| name.to_vec()).collect());
        assert_eq!(names, case.file.names, "{}", case.name);
    }
}
