//! The words of a script line, and numbers.
#![no_main]

use heavypath_io::{Number, quote_word, split_words};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (line, mut words) = (String::from_utf8_lossy(bytes), Vec::new());
    if split_words(&line, &mut words).is_ok() {
        let written = words.iter().map(|word| quote_word(word)).collect::<Vec<_>>().join(" ");
        let mut again = Vec::new();
        split_words(&written, &mut again).unwrap();
        assert_eq!(again, words);
    }
    words
        .iter()
        .filter_map(|word| word.parse::<Number>().ok())
        .for_each(heavypath_fuzz::check_number);
});
