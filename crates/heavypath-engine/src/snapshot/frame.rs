//! The bytes of a snapshot: its frame, and the few kinds of field inside it.
//!
//! A snapshot is the magic, the version (32 bits), the kind (8 bits), the fields, and a CRC-32 of
//! all that. Integers are little-endian, and a list starts with its length in 64 bits.

use crate::{Error, Result};
use heavypath_io::{Labels, Numbers, Scale, Units};

const MAGIC: &[u8] = b"heavypath\0";
const VERSION: u32 = 1;

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the snapshot is damaged: {cause}"))
}

pub(super) struct Writer(Vec<u8>);

impl Writer {
    pub fn new(kind: u8) -> Self {
        Self([MAGIC, &VERSION.to_le_bytes(), &[kind]].concat())
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.0.extend(crc32fast::hash(&self.0).to_le_bytes());
        self.0
    }

    pub fn flag(&mut self, flag: bool) {
        self.0.push(flag.into());
    }

    pub fn count(&mut self, count: usize) {
        self.0.extend((count as u64).to_le_bytes());
    }

    pub fn list<T: Copy, const N: usize>(&mut self, items: &[T], bytes: impl Fn(T) -> [u8; N]) {
        self.count(items.len());
        self.0.extend(items.iter().flat_map(|&item| bytes(item)));
    }

    pub fn words(&mut self, words: &[u32]) {
        self.list(words, u32::to_le_bytes);
    }

    pub fn pairs(&mut self, pairs: &[(u32, u32)]) {
        self.list(pairs, |(a, b)| (u64::from(b) << 32 | u64::from(a)).to_le_bytes());
    }

    /// Writes the length of each text, and then all their bytes.
    pub fn texts<'a>(&mut self, texts: impl Iterator<Item = &'a str> + Clone) {
        let lengths: Vec<_> = texts.clone().map(|text| text.len() as u32).collect();
        self.words(&lengths);
        texts.for_each(|text| self.0.extend_from_slice(text.as_bytes()));
    }

    pub fn labels(&mut self, labels: &Labels) {
        let written = if labels.iter().next().is_some() { labels.len() } else { 0 };
        self.texts((0..written as u32).map(|vertex| labels.get(vertex)));
    }

    /// Writes the radix, the places, the bytes of each count of units (0 if all are zero), and
    /// those counts.
    pub fn numbers(&mut self, numbers: &Numbers) {
        self.flag(matches!(numbers.scale, Scale::Binary(_)));
        self.0.extend(numbers.scale.places().to_le_bytes());
        match &numbers.units {
            Units::Narrow(units) if units.iter().all(|&unit| unit == 0) => self.0.push(0),
            Units::Narrow(units) => {
                self.0.push(8);
                self.list(units, i64::to_le_bytes);
            }
            Units::Wide(units) => {
                self.0.push(16);
                self.list(units, i128::to_le_bytes);
            }
        }
    }
}

/// Reads what a [`Writer`] wrote. Nothing is allocated for a list before its bytes are seen.
pub(super) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// Checks the frame, and returns the kind.
    pub fn open(bytes: &'a [u8]) -> Result<(u8, Self)> {
        let mut reader =
            Self(bytes.strip_prefix(MAGIC).ok_or_else(|| damaged("it does not start as one"))?);
        let version = u32::from_le_bytes(reader.array()?);
        if version > VERSION {
            return Err(Error::invalid(format!(
                "the snapshot has format version {version}, and this heavypath reads up to \
                 {VERSION}: it is from a newer heavypath, or else damaged"
            )));
        }
        let [kind] = reader.array()?;
        let (fields, sum) = reader.0.split_last_chunk().ok_or_else(|| damaged("it ends early"))?;
        if version == 0 || u32::from_le_bytes(*sum) != crc32fast::hash(&bytes[..bytes.len() - 4]) {
            return Err(damaged("its checksum does not match"));
        }
        Ok((kind, Self(fields)))
    }

    pub fn finish(self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(damaged("it goes on past its end")) }
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or_else(|| damaged("it ends early"))
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(self.take(N)?.as_chunks().0[0])
    }

    pub fn flag(&mut self) -> Result<bool> {
        Ok(self.array()? != [0])
    }

    pub fn count(&mut self) -> Result<usize> {
        u64::from_le_bytes(self.array()?).try_into().map_err(damaged)
    }

    pub fn list<T, const N: usize>(&mut self, item: impl Fn([u8; N]) -> T) -> Result<Vec<T>> {
        let count = self.count()?;
        Ok(self.take(count.saturating_mul(N))?.as_chunks().0.iter().copied().map(item).collect())
    }

    pub fn words(&mut self) -> Result<Vec<u32>> {
        self.list(u32::from_le_bytes)
    }

    pub fn pairs(&mut self) -> Result<Vec<(u32, u32)>> {
        self.list(|bytes| {
            let both = u64::from_le_bytes(bytes);
            (both as u32, (both >> 32) as u32)
        })
    }

    pub fn texts(&mut self) -> Result<Vec<&'a str>> {
        let lengths = self.words()?.into_iter();
        lengths.map(|length| str::from_utf8(self.take(length as usize)?).map_err(damaged)).collect()
    }

    /// Reads labels, which are those of `len` vertices if there are none.
    pub fn labels(&mut self, len: usize) -> Result<Labels> {
        let texts = self.texts()?;
        let mut labels = Labels::unnamed(if texts.is_empty() { len } else { 0 });
        texts.into_iter().try_for_each(|text| labels.push(text))?;
        Ok(labels)
    }

    /// Reads numbers, which are `len` if all are zero.
    pub fn numbers(&mut self, len: usize) -> Result<Numbers> {
        let radix = if self.flag()? { Scale::Binary(0) } else { Scale::WHOLE };
        let places = i32::from_le_bytes(self.array()?);
        let scale = radix.with_places(places);
        let units = match self.array()? {
            _ if scale.places() != places => return Err(damaged("a scale is out of range")),
            [0] => Units::Narrow(vec![0; len]),
            [8] => Units::Narrow(self.list(i64::from_le_bytes)?),
            [16] => Units::Wide(self.list(i128::from_le_bytes)?),
            _ => return Err(damaged("its numbers have an unknown width")),
        };
        Ok(Numbers { units, scale })
    }
}
