#![no_main]

use ftflow_formats::Format;

libfuzzer_sys::fuzz_target!(|file: &[u8]| ftflow_fuzz::check(file, Some(Format::GeoJson)));
