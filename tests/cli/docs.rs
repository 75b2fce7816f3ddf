//! The tables in the docs against the code.

use cpsp::Code;
use cpsp::lenient::NoteKind;

#[test]
fn every_code_is_listed_with_its_severity_and_effect() {
    for code in Code::ALL {
        let row = format!("| `{code}` | {} | {} |", code.severity(), code.effect());
        assert!(include_str!("../../docs/diagnostics.md").contains(&row), "{row}");
    }
}

#[test]
fn every_loss_is_listed_and_no_other_note() {
    let (_, losses) = include_str!("../../docs/lenient.md").split_once("## What is lost").unwrap();
    for kind in NoteKind::ALL {
        assert_eq!(losses.contains(&format!("`{kind}`")), kind.is_loss(), "{kind}");
    }
}

#[test]
fn every_difference_on_windows_is_listed() {
    for kind in cpsp::windows::Kind::ALL {
        let row = format!("| `{kind}` | {} |", kind.impact());
        assert!(include_str!("../../docs/windows.md").contains(&row), "{row}");
    }
}
