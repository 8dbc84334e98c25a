//! AES, with Spark's layout: the initialisation vector, then the ciphertext.

use crate::kit::{BINARY, Row, STRING, scalar};
use crate::{Bound, Call, Definition, Scalar};
use aes::cipher::block_padding::Pkcs7;
use aes::cipher::consts::{U12, U16};
use aes::cipher::{BlockCipher, BlockDecrypt, BlockEncrypt, BlockSizeUser, KeyInit};
use aes::cipher::{BlockDecryptMut, BlockEncryptMut, InnerIvInit};
use aes::{Aes128, Aes192, Aes256};
use aes_gcm::AesGcm;
use aes_gcm::aead::{Aead, Payload};
use etincelle_plan::{DataType, Error, Result, Value};
use sha2::{Digest, Sha256};
use std::sync::atomic::{AtomicU64, Ordering};

pub const FUNCTIONS: &[Definition] = &[
    scalar(
        &["aes_encrypt"],
        "bytes, key[, mode, padding, iv, aad]",
        "Encrypts with AES, by default in GCM.",
        encrypt,
    ),
    scalar(&["aes_decrypt"], "bytes, key[, mode, padding, aad]", "Decrypts what aes_encrypt wrote.", decrypt),
    scalar(&["try_aes_decrypt"], "bytes, key[, mode, padding, aad]", "Decrypts, or gives null.", decrypt),
];

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Ecb,
    Cbc,
    Gcm,
}

impl Mode {
    fn of(row: &Row) -> Result<Self> {
        let (mode, padding) = (row.str_or(2, "GCM"), row.str_or(3, "DEFAULT"));
        match (mode.to_uppercase().as_str(), padding.to_uppercase().as_str()) {
            ("ECB", "DEFAULT" | "PKCS") => Ok(Self::Ecb),
            ("CBC", "DEFAULT" | "PKCS") => Ok(Self::Cbc),
            ("GCM", "DEFAULT" | "NONE") => Ok(Self::Gcm),
            _ => Err(Error::runtime(
                "UNSUPPORTED_FEATURE.AES_MODE",
                format!("AES has no {mode} with {padding} padding."),
            )),
        }
    }

    fn iv_length(self) -> usize {
        [0, 16, 12][self as usize]
    }
}

struct Work<'a> {
    encrypts: bool,
    mode: Mode,
    key: &'a [u8],
    iv: &'a [u8],
    aad: &'a [u8],
    input: &'a [u8],
}

impl Work<'_> {
    fn run(&self) -> Result<Vec<u8>> {
        if self.mode != Mode::Gcm && !self.aad.is_empty() {
            return Err(Error::runtime(
                "UNSUPPORTED_FEATURE.AES_MODE_AAD",
                "Only GCM takes additional data.",
            ));
        }
        let output = match self.key.len() {
            16 => self.with::<Aes128>(),
            24 => self.with::<Aes192>(),
            32 => self.with::<Aes256>(),
            length => {
                let message = format!("An AES key has 16, 24 or 32 bytes, not {length}.");
                return Err(Error::runtime("INVALID_PARAMETER_VALUE.AES_KEY_LENGTH", message));
            }
        };
        output.ok_or_else(undecipherable)
    }

    fn with<C>(&self) -> Option<Vec<u8>>
    where
        C: BlockCipher + BlockSizeUser<BlockSize = U16> + BlockEncrypt + BlockDecrypt + KeyInit,
    {
        let (cipher, input) = (C::new_from_slice(self.key).ok()?, self.input);
        let payload = Payload { msg: input, aad: self.aad };
        match (self.mode, self.encrypts) {
            (Mode::Ecb, true) => Some(cipher.encrypt_padded_vec::<Pkcs7>(input)),
            (Mode::Ecb, false) => cipher.decrypt_padded_vec::<Pkcs7>(input).ok(),
            (Mode::Cbc, true) => Some(
                cbc::Encryptor::inner_iv_slice_init(cipher, self.iv)
                    .ok()?
                    .encrypt_padded_vec_mut::<Pkcs7>(input),
            ),
            (Mode::Cbc, false) => cbc::Decryptor::inner_iv_slice_init(cipher, self.iv)
                .ok()?
                .decrypt_padded_vec_mut::<Pkcs7>(input)
                .ok(),
            (Mode::Gcm, true) => AesGcm::<C, U12>::from(cipher).encrypt(self.iv.into(), payload).ok(),
            (Mode::Gcm, false) => AesGcm::<C, U12>::from(cipher).decrypt(self.iv.into(), payload).ok(),
        }
    }
}

fn undecipherable() -> Error {
    Error::runtime(
        "INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR",
        "This was not encrypted with that key and mode.",
    )
}

fn encrypt(call: &Call) -> Result<Bound<Scalar>> {
    static CALLS: AtomicU64 = AtomicU64::new(0);
    let seed = call.settings.seed;
    let binding = call.wants(&[BINARY, BINARY, STRING, STRING, BINARY])?.nullable(true);
    binding.defaults(2, &["GCM", "DEFAULT", "", ""]).returns(DataType::Binary).rows(move |row| {
        let (mode, input, key) = (Mode::of(row)?, row.bytes(0), row.bytes(1));
        // Unpredictable without the key, and never the same for two texts.
        let count = CALLS.fetch_add(1, Ordering::Relaxed);
        let drawn = Sha256::digest([key, &seed.to_le_bytes(), &count.to_le_bytes(), input].concat());
        let iv = match row.bytes(4) {
            [] => &drawn[..mode.iv_length()],
            given if given.len() == mode.iv_length() => given,
            _ if mode == Mode::Ecb => {
                return Err(Error::runtime("UNSUPPORTED_FEATURE.AES_MODE_IV", "ECB takes no IV."));
            }
            given => {
                let message =
                    format!("The IV of this mode has {} bytes, not {}.", mode.iv_length(), given.len());
                return Err(Error::runtime("INVALID_PARAMETER_VALUE.AES_IV_LENGTH", message));
            }
        };
        let output = Work { encrypts: true, mode, key, iv, aad: row.bytes(5), input }.run()?;
        Ok(Value::Binary([iv, &output].concat()))
    })
}

fn decrypt(call: &Call) -> Result<Bound<Scalar>> {
    let lenient = call.name.starts_with("try_");
    let open = |row: &Row| {
        let mode = Mode::of(row)?;
        let (iv, input) = row.bytes(0).split_at_checked(mode.iv_length()).ok_or_else(undecipherable)?;
        Work { encrypts: false, mode, key: row.bytes(1), iv, aad: row.bytes(4), input }
            .run()
            .map(Value::Binary)
    };
    let binding = call.wants(&[BINARY, BINARY, STRING, STRING, BINARY])?.nullable(true);
    binding.defaults(2, &["GCM", "DEFAULT", ""]).returns(DataType::Binary).rows(move |row| match open(row) {
        Err(_) if lenient => Ok(Value::Null),
        result => result,
    })
}
