#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cpsp_fuzz::lenient::any_property(data));
