#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus { cpsp_fuzz::breed_from(cpsp_fuzz::regions(data)) });
