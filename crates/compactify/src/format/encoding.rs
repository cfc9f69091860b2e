//! Bytes to text, for every file that is read.

use crate::{ModelError, ModelErrorKind};

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Other bytes are read as Latin-1 only where that cannot mislead: `²`, `³`, `·`, `×` and the no-break
/// space keep their meaning, and so do letters. In a comment, any byte is harmless.
pub fn decode(bytes: &[u8]) -> Result<String, ModelError> {
    let broken = || {
        ModelError::new(
            ModelErrorKind::Encoding("the file is not valid text; save it as UTF-8"),
            None,
        )
    };
    let units = |size: usize, big: bool| {
        let value = move |unit: &[u8]| {
            (0..size).fold(0, |v, i| {
                v << 8 | u32::from(unit[if big { i } else { size - 1 - i }])
            })
        };
        bytes
            .len()
            .is_multiple_of(size)
            .then(|| bytes.chunks(size).map(value))
    };
    let utf16 = |big| {
        char::decode_utf16(units(2, big)?.map(|unit| unit as u16))
            .collect::<Result<String, _>>()
            .ok()
    };
    let utf32 = |big| {
        units(4, big)?
            .map(char::from_u32)
            .collect::<Option<String>>()
    };
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(false),
        [0, 0, ..] => utf32(true),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(false),
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(true),
        _ => Some(
            bytes
                .utf8_chunks()
                .flat_map(|c| {
                    c.valid()
                        .chars()
                        .chain(c.invalid().iter().map(|&b| char::from(b)))
                })
                .collect(),
        ),
    };
    let text = text
        .filter(|text| !text.contains('\0'))
        .ok_or_else(broken)?;
    // DOS editors end a file with Ctrl-Z.
    Ok(text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .to_owned())
}
