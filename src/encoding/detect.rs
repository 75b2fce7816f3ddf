//! The one way to detect the encoding of a book and its region file.

use std::io::{self, Read};
use std::ops::ControlFlow;

use super::evidence::Evidence;
use super::{Decoder, Encoding, for_each_piece, non_ascii_lines};
use crate::model::Country;

/// What is known of a book before its encoding is.
pub(crate) struct Detection<F> {
    /// Finds the country of a line's entry.
    pub(crate) country_of: F,
    /// Where the book is from, for text whose own lines name no country.
    pub(crate) home: Option<Country>,
}

impl<F: Fn(&[u8]) -> Option<Country>> Detection<F> {
    /// `book` is `None` if it has a BOM or is UTF-16, and so needs no guess.
    pub(crate) fn run(self, book: Option<impl Read>, region_file: &[u8]) -> io::Result<Decoder> {
        let mut evidence = Evidence::default();
        let region_file = Encoding::from_signature(region_file).is_none().then_some(region_file);
        let has_signature = book.is_none() || region_file.is_none();
        if let Some(book) = book {
            for_each_piece(book, |lines| {
                if !evidence.has_no_use_for(lines) {
                    non_ascii_lines(lines)
                        .for_each(|line| evidence.add_line(line, || (self.country_of)(line)));
                }
                ControlFlow::Continue(())
            })?;
        }
        if let Some(region_file) = region_file {
            non_ascii_lines(region_file).for_each(|line| evidence.add_line(line, || None));
        }
        Ok(if has_signature {
            evidence.verdict_beside_bom(self.home)
        } else {
            evidence.verdict(self.home)
        })
    }
}

impl Decoder {
    /// Finds the encoding of a book and its region file, from their non-ASCII text and the countries
    /// of its entries. It reads all of `book`, since its last line may be in another encoding. `country` is where
    /// the book is from, if its lines do not say.
    ///
    /// A file with a byte-order mark (BOM) is not used for the guess. The decoder reads its text as
    /// UTF-8, and the other file's in the code page that was guessed. Only if that other file has
    /// cells that are valid UTF-8 as well does the spelling of each cell decide. With the feature
    /// `lenient`, it also finds the countries in a table that is not a phonebook.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn detect(
        book: impl Read + Send,
        region_file: &[u8],
        country: Option<Country>,
    ) -> io::Result<Self> {
        // This is the only place where `encoding` calls `lenient`. It is needed because this public
        // method also accepts tables that are not phonebooks.
        #[cfg(feature = "lenient")]
        return crate::lenient::detect_in_any_table(book, region_file, country);
        #[cfg(not(feature = "lenient"))]
        return detect_in_phonebook(book, region_file, country);
    }
}

#[cfg(any(not(feature = "lenient"), test))]
fn detect_in_phonebook(
    mut book: impl Read,
    region_file: &[u8],
    country: Option<Country>,
) -> io::Result<Decoder> {
    use crate::grammar::token::whole_number;
    let country_of = |line: &[u8]| {
        Country::from_id(whole_number(line.split(|&byte| byte == b',').nth(1)?)?.exact()?)
    };
    let mut sample = Vec::new();
    book.by_ref().take(super::SIGNATURE_SAMPLE_LEN as u64).read_to_end(&mut sample)?;
    let home = country.or_else(|| crate::scan::line_texts(&sample).find_map(country_of));
    let book = Encoding::from_signature(&sample).is_none().then(|| sample.chain(book));
    Detection { country_of, home }.run(book, region_file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phonebook_is_detected_alike_with_and_without_lenient_reading() {
        for (country, name, label) in [
            (33, "Orléans", "1252"),
            (48, "Łódź", "1250"),
            (7, "Омск", "1251"),
            (705, "Алматы", "1251"),
            (90, "İzmir", "1254"),
            (81, "東京", "932"),
            (86, "台山", "936"),
        ] {
            let page = Encoding::for_label(label).unwrap();
            let name = page.encode(name).unwrap();
            let line = |name: &[u8]| {
                [format!("1,{country},1,").as_bytes(), name, b",,5,,,,,\r\n"].concat()
            };
            for (book, regions) in
                [(line(&name), Vec::new()), (line(b"A"), [b"1\r\n", &*name].concat())]
            {
                let found = detect_in_phonebook(&book[..], &regions, None).unwrap();
                assert_eq!(found, Decoder::detect(&book[..], &regions, None).unwrap());
                assert_eq!(found.guess(), Some(page));
            }
        }
    }
}
