//! Bytes to text, for every file that is read.

use crate::error::{ModelError, ModelErrorKind};

#[derive(Clone, Copy)]
enum ByteOrder {
    Little,
    Big,
}

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Other bytes are read as Latin-1 only where that cannot mislead: `²`, `³`, `·`, `×` and the no-break
/// space keep their meaning, and so do letters. In a comment, any byte is harmless.
///
/// # Errors
/// If the bytes are not text in any of these.
pub fn decode(bytes: &[u8]) -> Result<String, ModelError> {
    // With no mark, the zero bytes of a first character in ASCII show the encoding.
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, ByteOrder::Little),
        [0, 0, ..] => utf32(bytes, ByteOrder::Big),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, ByteOrder::Little),
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, ByteOrder::Big),
        _ => Some(utf8_or_latin1(bytes)),
    };
    let Some(text) = text.filter(|text| !text.contains('\0')) else {
        let kind = ModelErrorKind::Encoding("the file is not valid text; save it as UTF-8");
        return Err(ModelError::new(kind, None));
    };

    // DOS editors end a file with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    Ok(text.to_owned())
}

fn utf32(bytes: &[u8], order: ByteOrder) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };

    let value = |&unit| match order {
        ByteOrder::Little => u32::from_le_bytes(unit),
        ByteOrder::Big => u32::from_be_bytes(unit),
    };
    units.iter().map(value).map(char::from_u32).collect()
}

fn utf16(bytes: &[u8], order: ByteOrder) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };

    let value = |&unit| match order {
        ByteOrder::Little => u16::from_le_bytes(unit),
        ByteOrder::Big => u16::from_be_bytes(unit),
    };
    char::decode_utf16(units.iter().map(value))
        .map(Result::ok)
        .collect()
}

fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}
