//! The nodes of an NCBI dump.
#![no_main]

use heavypath_io::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| heavypath_fuzz::read_as(bytes, Format::Ncbi));
