//! Compressed text files. As in Spark, the extension names the codec.

use crate::limits::{MAX_BYTES, out_of_memory, too_large};
use crate::options::Options;
use bytes::Bytes;
use etincelle_plan::{Error, Result};
use flate2::read::{GzEncoder, MultiGzDecoder, ZlibDecoder, ZlibEncoder};
use std::io::Read;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    None,
    Gzip,
    Deflate,
}

impl Codec {
    pub fn of_file(path: &str) -> Result<Self> {
        match path.rsplit_once('.').map_or("", |(_, extension)| extension) {
            "gz" | "gzip" => Ok(Self::Gzip),
            "deflate" => Ok(Self::Deflate),
            other @ ("bz2" | "lz4" | "snappy" | "zst" | "zstd") => {
                Err(Error::unsupported(format!("text files compressed as .{other}; gzip works")))
            }
            _ => Ok(Self::None),
        }
    }

    pub fn of_options(options: &Options) -> Result<Self> {
        let name = options.get("compression").or(options.get("codec")).unwrap_or("none");
        match name.to_lowercase().as_str() {
            "none" | "uncompressed" => Ok(Self::None),
            "gzip" | "org.apache.hadoop.io.compress.gzipcodec" => Ok(Self::Gzip),
            "deflate" => Ok(Self::Deflate),
            "bzip2" | "lz4" | "snappy" | "zstd" => {
                Err(Error::unsupported(format!("{name} compression of text files; gzip works")))
            }
            _ => Err(unknown_codec(name, "none, gzip or deflate")),
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Gzip => ".gz",
            Self::Deflate => ".deflate",
        }
    }

    pub fn unpack(self, name: &str, packed: &Bytes) -> Result<Bytes> {
        match self {
            Self::None => Ok(packed.clone()),
            Self::Gzip if declares_too_much(packed) => Err(too_large(name)),
            Self::Gzip => inflate(name, MultiGzDecoder::new(&packed[..]), MAX_BYTES),
            Self::Deflate => inflate(name, ZlibDecoder::new(&packed[..]), MAX_BYTES),
        }
    }

    pub fn pack(self, plain: Vec<u8>) -> Result<Vec<u8>> {
        let (level, mut packed) = (flate2::Compression::default(), Vec::new());
        let written = match self {
            Self::None => return Ok(plain),
            Self::Gzip => GzEncoder::new(&plain[..], level).read_to_end(&mut packed),
            Self::Deflate => ZlibEncoder::new(&plain[..], level).read_to_end(&mut packed),
        };
        written.map(|_| packed).map_err(Error::internal)
    }
}

/// A gzip file ends with its unpacked size. One that is cut short ends with anything, so the size is only
/// believed if the start of the file packs about as well.
fn declares_too_much(packed: &[u8]) -> bool {
    let declared = packed.last_chunk().map_or(0, |size| u64::from(u32::from_le_bytes(*size)));
    if declared <= MAX_BYTES as u64 {
        return false;
    }
    let mut start = flate2::bufread::GzDecoder::new(packed).take(4 << 20);
    let unpacked = std::io::copy(&mut start, &mut std::io::sink()).unwrap_or(0);
    let used = packed.len() - start.get_ref().get_ref().len();
    unpacked * packed.len() as u64 / used.max(1) as u64 > MAX_BYTES as u64 * 3 / 4
}

pub fn unknown_codec(name: &str, known: &str) -> Error {
    Error::new(
        etincelle_plan::ErrorKind::IllegalArgument,
        "CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION",
        format!("\"{name}\" is not a compression codec. Use {known}."),
    )
}

/// Reads a decompressor to its end, which has to come within `limit` bytes.
pub fn inflate(name: &str, mut reader: impl Read, limit: usize) -> Result<Bytes> {
    // Blocks are joined at the end: one growing buffer would need up to three times the room.
    const BLOCK: usize = 4 << 20;
    let (mut blocks, mut total) = (Vec::new(), 0);
    loop {
        let mut block = Vec::new();
        block.try_reserve_exact(BLOCK).map_err(|_| out_of_memory(name))?;
        let count = reader.by_ref().take(BLOCK as u64).read_to_end(&mut block).map_err(|cause| {
            let message = format!("{name} is damaged or incomplete, and cannot be unpacked: {cause}.");
            Error::runtime("FAILED_READ_FILE.NO_HINT", message)
        })?;
        total += count;
        if total > limit {
            return Err(too_large(name));
        }
        blocks.push(block);
        if count < BLOCK {
            break;
        }
    }
    let mut whole = Vec::new();
    whole.try_reserve_exact(total).map_err(|_| out_of_memory(name))?;
    blocks.into_iter().for_each(|block| whole.extend_from_slice(&block));
    Ok(whole.into())
}
