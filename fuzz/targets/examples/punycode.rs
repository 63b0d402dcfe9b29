//! Punycode in both directions. The C interface has it only inside names, which `names` covers.

#![no_main]

use idnaprops::limits::MAX_LABEL_CODE_POINTS;
use idnaprops::punycode::{Error, decode, encode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let room = &mut vec![0; bytes.len()];
    if let Ok(label) = decode(bytes, room) {
        assert!(label.iter().all(|&code_point| char::from_u32(code_point).is_some()));
        // The core relies on this, and so does not encode an A-label again (RFC 5891 section 5.3).
        assert!(encoded(label).expect("what was decoded").eq_ignore_ascii_case(bytes));
        if let Some(fewer) = label.len().checked_sub(1) {
            assert_eq!(decode(bytes, &mut vec![0; fewer]), Err(Error::TooLong));
        }
    }

    let label: Vec<u32> = String::from_utf8_lossy(bytes).chars().map(u32::from).collect();
    match encoded(&label) {
        Ok(digits) => assert_eq!(decode(&digits, room), Ok(&label[..])),
        Err(error) => assert!(error == Error::TooLong && label.len() > MAX_LABEL_CODE_POINTS),
    }
});

fn encoded(label: &[u32]) -> Result<Vec<u8>, Error> {
    let mut digits = vec![0; encode(label, &mut [])?];
    assert_eq!(encode(label, &mut digits), Ok(digits.len()));
    assert!(digits.is_ascii());
    Ok(digits)
}
