#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| ftflow_fuzz::check(file, None));
