//! The inside of a NEXUS trees block, and whatever follows it.
#![no_main]

use heavypath_io::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    heavypath_fuzz::read_as(&[b"#NEXUS\nbegin trees;\n", bytes].concat(), Format::Nexus);
});
