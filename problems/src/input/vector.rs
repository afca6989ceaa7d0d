//! Parses a chunk with AVX2: 64 bytes at a time to find the tokens, then four tokens at a time.

use std::arch::x86_64::*;

use super::chunk::{Chunk, MARGIN};

/// Finds and parses the tokens before `end`, if the processor can.
pub(super) fn parse(chunk: &mut Chunk, end: usize) -> Option<usize> {
    let able = is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt");
    // SAFETY: the processor has every feature that is enabled.
    able.then(|| unsafe { parse_with_avx2(chunk, end) })
}

#[target_feature(enable = "avx2,bmi1,popcnt")]
fn parse_with_avx2(chunk: &mut Chunk, end: usize) -> usize {
    let (mut signed, mut odd) = (Vec::new(), Vec::new());
    let count = find_ends(chunk, end, &mut signed, &mut odd);
    convert(chunk, count);
    for token in signed {
        chunk.numbers[token] = -chunk.numbers[token];
    }
    let gaps = || {
        chunk.ends[1..=count].iter().zip(&chunk.ends).map(|(end, before)| end.wrapping_sub(*before))
    };
    if gaps().fold(0, u16::max) > 17 {
        odd.extend(gaps().enumerate().filter(|gap| gap.1 > 17).map(|gap| gap.0));
    }
    odd.dedup();
    for token in odd {
        chunk.parse_token(token);
    }
    count
}

/// Fills in `ends`. Lists the tokens that start with a minus and a digit as `signed`, and those
/// with any other byte but a digit as `odd`.
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn find_ends(
    chunk: &mut Chunk,
    end: usize,
    signed: &mut Vec<usize>,
    odd: &mut Vec<usize>,
) -> usize {
    let (mut count, mut inside) = (0u16, 0);
    for start in (MARGIN as u16..end as u16).step_by(64) {
        let block = &chunk.bytes[start.into()..][..64];
        let (mut tokens, mut digits) = (0, 0);
        for half in [32, 0] {
            // SAFETY: the 32 bytes loaded lie within `block`.
            let bytes = unsafe { _mm256_loadu_si256(block.as_ptr().add(half).cast()) };
            let visible = _mm256_cmpeq_epi8(_mm256_max_epu8(bytes, _mm256_set1_epi8(33)), bytes);
            let shifted = _mm256_add_epi8(bytes, _mm256_set1_epi8(127 - b'9' as i8));
            let digit = _mm256_cmpgt_epi8(shifted, _mm256_set1_epi8(127 - 10));
            tokens = tokens << 32 | u64::from(_mm256_movemask_epi8(visible) as u32);
            digits = digits << 32 | u64::from(_mm256_movemask_epi8(digit) as u32);
        }
        tokens &= u64::MAX >> (usize::from(start) + 64).saturating_sub(end);
        let follows = tokens << 1 | inside;
        let mut ends = follows & !tokens;
        inside = tokens >> 63;

        let mut others = tokens & !digits;
        while others != 0 {
            let (bit, at) = (
                others & others.wrapping_neg(),
                usize::from(start) + others.trailing_zeros() as usize,
            );
            let token = usize::from(count) + (ends & (bit - 1)).count_ones() as usize;
            let is_sign =
                follows & bit == 0 && matches!(chunk.bytes[at..at + 2], [b'-', b'0'..=b'9']);
            if is_sign {
                signed.push(token)
            } else {
                odd.push(token)
            }
            others ^= bit;
        }

        // Writing in fours, and a little too far, keeps the loop's length predictable.
        let mut next = count;
        count += ends.count_ones() as u16;
        while ends != 0 {
            for end in &mut chunk.ends[usize::from(next) + 1..][..4] {
                *end = start + ends.trailing_zeros() as u16;
                ends &= ends.wrapping_sub(1);
            }
            next += 4;
        }
    }
    count.into()
}

/// Reads the last 16 digits of each token as its number.
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn convert(chunk: &mut Chunk, count: usize) {
    /// The 16 bytes from `gap` on turn the digits of a token that ends `gap` after the one
    /// before into their values, and all else into 0, when subtracted with saturation.
    static CLEAR: [u8; 256 + 16] = {
        let (mut table, mut index) = ([0xff; 256 + 16], 17);
        while index < table.len() {
            table[index] = b'0';
            index += 1;
        }
        table
    };
    for first in (0..count as u16).step_by(4).map(usize::from) {
        let ends: &[u16; 5] = chunk.ends[first..].first_chunk().expect("there is room");
        let pair = |low: usize, high: usize| {
            let text = |k: usize| {
                chunk.bytes[usize::from(ends[k + 1].wrapping_sub(16))..][..16].as_ptr().cast()
            };
            let clear = |k: usize| {
                CLEAR[usize::from(ends[k + 1].wrapping_sub(ends[k]) as u8)..][..16].as_ptr().cast()
            };
            // SAFETY: each of the four addresses is that of a slice of 16 bytes.
            let digits = unsafe {
                _mm256_subs_epu8(
                    _mm256_loadu2_m128i(text(high), text(low)),
                    _mm256_loadu2_m128i(clear(high), clear(low)),
                )
            };
            let twos = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(10 | 1 << 8));
            _mm256_madd_epi16(twos, _mm256_set1_epi32(100 | 1 << 16))
        };
        let fours = _mm256_packus_epi32(pair(0, 2), pair(1, 3));
        let eights = _mm256_madd_epi16(fours, _mm256_set1_epi32(10_000 | 1 << 16));
        let high = _mm256_mul_epu32(eights, _mm256_set1_epi64x(100_000_000));
        let numbers = _mm256_add_epi64(high, _mm256_srli_epi64::<32>(eights));
        // SAFETY: the address is that of a slice of four numbers.
        unsafe { _mm256_storeu_si256(chunk.numbers[first..][..4].as_mut_ptr().cast(), numbers) };
    }
}
