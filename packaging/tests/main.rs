//! A Rust program that depends on the core.

fn main() -> Result<(), idnaprops::Error> {
    let mut out = [0; idnaprops::limits::ASCII_CAPACITY];
    let len = idnaprops::to_ascii("bücher.example".as_bytes(), &mut out, &Default::default())?;
    assert_eq!(&out[..len], b"xn--bcher-kva.example");
    Ok(())
}
