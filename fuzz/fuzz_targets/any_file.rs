//! Compression, encodings and the detection of formats.
#![no_main]

use heavypath_io::ReadOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| heavypath_fuzz::read(bytes, &ReadOptions::default()));
