use arbitrary::{Arbitrary, Result, Unstructured};

use super::draw;

/// A region file with faults, and the names that a conforming reader must get from it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DamagedRegions {
    /// The `.pbr` file.
    pub bytes: Vec<u8>,
    /// The names from Region Id 1 on; `None` if the file rejects its phonebook.
    pub names: Option<Vec<Vec<u8>>>,
}

impl<'a> Arbitrary<'a> for DamagedRegions {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let mut bytes = draw::mark(u)?.to_vec();
        let is_utf_16 = bytes.len() == 2;
        if draw::one_in(u, 8)? {
            bytes.extend(draw::line_end(u, b"")?);
        }
        let written = draw::len(u, 40)?;
        let count = match u.int_in_range(0..=7)? {
            7 => u64::from(u32::MAX) + u64::from(u.arbitrary::<bool>()?),
            5 | 6 => u.int_in_range(0..=written as u64 + 1)?,
            _ => written as u64,
        };
        bytes.extend(format!("{count:0width$}", width = draw::len(u, 20)?).bytes());
        let has_bad_count = draw::one_in(u, 12)?;
        if has_bad_count {
            bytes.push(if u.arbitrary()? { b',' } else { draw::non_digit(u)? });
        }
        bytes.extend(draw::line_end(u, b"")?);

        let mut names = Vec::new();
        for remaining in (0..written).rev() {
            let len =
                if draw::one_in(u, 8)? { 32 + draw::len(u, 40)? } else { draw::len(u, 31)?.max(1) };
            let mut name = draw::text(u, len)?;
            bytes.extend(&name);
            name.truncate(31);
            names.push(name);
            for _ in 0..u.int_in_range(usize::from(remaining > 0)..=2)? {
                bytes.extend(if draw::one_in(u, 3)? { b"," } else { draw::line_end(u, b"")? });
            }
        }
        names.truncate(count.min(written as u64) as usize);
        Ok(Self { bytes, names: (!is_utf_16 && !has_bad_count).then_some(names) })
    }
}
