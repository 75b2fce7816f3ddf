//! Draws a [`DamagedBook`], line by line.

use arbitrary::{Arbitrary, Result, Unstructured};

use super::draft::Draft;
use super::draw::{self, LineEnds, Style};
use super::rulings::{Judge, ends_itself};
use super::{DamagedBook, damaged_line, plain};

impl<'a> Arbitrary<'a> for DamagedBook {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let avoids_rulings = match draw::style(u)? {
            Style::Plain => return plain::book(u),
            style => style == Style::AvoidsRulings,
        };
        let mut judge = Judge::default();
        let mut draft = Draft::new(draw::bom(u, avoids_rulings)?);
        let line_ends = LineEnds::new(u, avoids_rulings)?;
        // One line in so many stops or rejects. That hides every other mistake, so many books have none.
        let fatal_chances = *u.choose(&[None, None, Some(12), Some(4), Some(2)])?;
        let mut previous = None;
        while !u.is_empty() {
            let blanks = if !avoids_rulings && draw::one_in(u, 16)? {
                *u.choose(&[1, 1, 1, 1, 2, 2, 3, 64, 65])?
            } else {
                0
            };
            for _ in 0..blanks {
                draft.add_empty_line(line_ends.after(u, draft.line_end)?);
            }
            if u.is_empty() || draw::one_in(u, 64)? {
                break;
            }
            let (is_last, repeats) = (draw::one_in(u, 24)?, draw::repeats(u)?);
            let line = match fatal_chances {
                Some(chances) if draw::one_in(u, chances)? => {
                    damaged_line::fatal(u, previous.as_ref())?
                }
                _ => damaged_line::harmless(u, previous.as_ref())?,
            };
            if avoids_rulings && !judge.admits(&line.bytes) {
                continue;
            }
            let is_last = is_last && (!avoids_rulings || ends_itself(&line.bytes));
            let line_end = line_ends.after(u, b"")?;
            let room = MOST_REPEATED.saturating_sub(draft.len()) / line.bytes.len();
            for _ in 0..repeats.min(room) {
                draft.add(&line, line_end);
            }
            draft.add(&line, if is_last { b"" } else { line_end });
            previous = Some(line.entry);
            if is_last {
                break;
            }
        }
        Ok(draft.finish())
    }
}

/// Repeated lines take a book up to this many bytes.
const MOST_REPEATED: usize = 6 << 20;
