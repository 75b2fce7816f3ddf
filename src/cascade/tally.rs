//! What the lines so far add up to: the cascade rules themselves.

use crate::model::{Code, Diagnostic, Effect, Summary, Verdict};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    /// Lines so far, empty ones too.
    pub(crate) lines: u64,
    /// Non-empty lines up to and including the one that decided the verdict.
    pub(crate) read: u64,
    /// Non-empty lines after it. Only a search for diagnostics gets to these.
    pub(crate) unread: u64,
    /// Nothing more can be read, not even for diagnostics.
    pub(crate) is_unreadable: bool,
    counts: Summary,
}

impl Tally {
    #[inline]
    pub(crate) fn is_decided(&self) -> bool {
        !matches!(self.counts.verdict, Verdict::Complete)
    }

    #[inline]
    pub(super) fn add_plain_lines(&mut self, lines: u64) {
        self.lines += lines;
        if self.is_decided() {
            self.unread += lines;
        } else {
            self.read += lines;
            self.counts.entries += lines;
        }
    }

    /// Applies the diagnostics of one non-empty line, and says whether its entry is delivered.
    #[inline]
    pub(super) fn add_line(
        &mut self,
        has_entry: bool,
        keep_hidden: bool,
        diagnostics: impl Iterator<Item = Diagnostic>,
    ) -> bool {
        self.lines += 1;
        if self.is_decided() {
            self.unread += 1;
            return false;
        }
        self.read += 1;
        let mut skipped_by = None;
        for found in diagnostics {
            self.decide(found);
            if found.effect() == Effect::SkipsEntry
                && !(keep_hidden && found.code == Code::NotSignOn)
            {
                skipped_by.get_or_insert(found.code);
            }
        }
        if has_entry {
            match skipped_by {
                None => self.counts.entries += 1,
                Some(Code::NotSignOn) => self.counts.hidden += 1,
                Some(_) => self.counts.missing_country += 1,
            }
        }
        has_entry && skipped_by.is_none()
    }

    /// Within a line, the first stop counts, and a rejection overrules it.
    pub(super) fn decide(&mut self, found: Diagnostic) {
        match found.effect() {
            Effect::Rejects => self.counts.verdict = Verdict::Rejected(found),
            Effect::Stops if !self.is_decided() => self.counts.verdict = Verdict::Stopped(found),
            _ => {}
        }
    }

    pub(crate) fn summary(&self) -> Summary {
        match self.counts.verdict {
            verdict @ Verdict::Rejected(_) => Summary { verdict, ..Summary::default() },
            _ => self.counts,
        }
    }

    /// Adds the tally of the next part of the file, whose lines were numbered from 1.
    #[cfg(feature = "cli")]
    pub(crate) fn append(&mut self, next: &Self) {
        if self.is_decided() {
            self.unread += next.read + next.unread;
        } else {
            self.read += next.read;
            self.unread = next.unread;
            self.counts.entries += next.counts.entries;
            self.counts.hidden += next.counts.hidden;
            self.counts.missing_country += next.counts.missing_country;
            if let Some(cause) = next.counts.verdict.cause() {
                self.decide(Diagnostic { line: self.lines + cause.line, ..cause });
            }
        }
        self.lines += next.lines;
        self.is_unreadable = next.is_unreadable;
    }
}
