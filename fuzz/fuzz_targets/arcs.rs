//! DIMACS and Matrix Market.
#![no_main]

use heavypath_fuzz::read_as;
use heavypath_io::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A header may rightly declare millions of vertices, which only slows the search.
    if bytes.split(|byte| !byte.is_ascii_digit()).all(|digits| !(5..9).contains(&digits.len())) {
        read_as(bytes, Format::Dimacs);
        read_as(&[b"%%MatrixMarket matrix ", bytes].concat(), Format::MatrixMarket);
    }
});
