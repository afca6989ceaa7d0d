//! Finds compression from a stream's first bytes, and undoes it.

use crate::{Error, Result};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use std::io::{self, BufRead, BufReader, Cursor, Read};

pub(super) type Stream = Box<dyn Read + Send>;

enum Packing {
    Gzip,
    Zstd,
    Refused(&'static str),
}

const SIGNATURES: [(&[u8], Packing); 10] = [
    (b"\x1f\x8b", Packing::Gzip),
    (b"\x28\xb5\x2f\xfd", Packing::Zstd),
    (b"\x50\x2a\x4d\x18", Packing::Zstd),
    (b"PK\x03\x04", Packing::Refused("a zip archive or a workbook; unpack it, or save it as CSV")),
    (b"\xd0\xcf\x11\xe0", Packing::Refused("an Excel workbook; save it as CSV")),
    (b"\xfd7zXZ", Packing::Refused("packed with xz; unpack it first (gzip and zstd are read)")),
    (b"BZh91AY", Packing::Refused("packed with bzip2; unpack it first (gzip and zstd are read)")),
    (b"PAR1\x15", Packing::Refused("a Parquet file; save it as CSV")),
    (b"\xff\xfe\0\0", Packing::Refused("UTF-32 text; save it as UTF-8")),
    (b"\0\0\xfe\xff", Packing::Refused("UTF-32 text; save it as UTF-8")),
];

/// Reads once, trying again after a signal.
pub(super) fn read_some(stream: &mut Stream, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match stream.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            other => return other,
        }
    }
}

/// Returns the unpacked stream, and whether it was packed. Waits for no more bytes than it takes
/// to rule out every signature, so that one short line in a pipe gets through.
pub(super) fn unpack(mut stream: Stream) -> Result<(Stream, bool)> {
    // A download may be packed twice, but a file that unpacks to itself must not loop.
    for layer in 0..3 {
        let (mut head, mut filled) = (vec![0; 4096], 0);
        let open = |head: &[u8]| {
            SIGNATURES.iter().any(|(bytes, _)| bytes.len() > head.len() && bytes.starts_with(head))
        };
        while open(&head[..filled]) {
            match read_some(&mut stream, &mut head[filled..]).map_err(|e| fault(e, layer > 0))? {
                0 => break,
                count => filled += count,
            }
        }
        head.truncate(filled);
        if head.get(257..262) == Some(b"ustar") && head.contains(&0) {
            return Err(Error::invalid("this is a tar archive; unpack it and name its folder"));
        }
        let packing = SIGNATURES.iter().find(|(bytes, _)| head.starts_with(bytes));
        let whole = Cursor::new(head).chain(stream);
        stream = match packing {
            None => return Ok((Box::new(whole), layer > 0)),
            Some((_, Packing::Gzip)) => Box::new(flate2::read::MultiGzDecoder::new(whole)),
            Some((_, Packing::Zstd)) => Box::new(Zstd {
                source: BufReader::new(Box::new(whole)),
                decoder: FrameDecoder::new(),
                in_frame: false,
            }),
            Some((_, Packing::Refused(what))) => {
                return Err(Error::invalid(format!("this is {what}")));
            }
        };
    }
    Err(Error::limit("the file is packed more than twice over"))
}

/// Tells damage to compressed data from a failure of the system.
pub(super) fn fault(error: io::Error, packed: bool) -> Error {
    if packed && error.raw_os_error().is_none() {
        Error::invalid(format!("the compressed data is damaged or cut short ({error})"))
    } else {
        error.into()
    }
}

/// Any number of zstd frames, each held to its checksum.
struct Zstd {
    source: BufReader<Stream>,
    decoder: FrameDecoder,
    in_frame: bool,
}

impl Zstd {
    fn start_frame(&mut self) -> io::Result<()> {
        match self.decoder.reset(&mut self.source) {
            Ok(()) => self.in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let mut skipped = self.source.by_ref().take(length.into());
                if io::copy(&mut skipped, &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_frame {
                if self.source.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.decoder.can_collect() > 0 {
                return self.decoder.read(buffer);
            } else if self.decoder.is_finished() {
                let stated = self.decoder.get_checksum_from_data();
                if stated.is_some() && stated != self.decoder.get_calculated_checksum() {
                    return Err(io::Error::other("wrong checksum"));
                }
                self.in_frame = false;
            } else {
                let strategy = BlockDecodingStrategy::UptoBlocks(1);
                self.decoder.decode_blocks(&mut self.source, strategy).map_err(io::Error::other)?;
            }
        }
    }
}
