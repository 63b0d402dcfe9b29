//! The guard's check, and UTS #39.

#![no_main]

use std::sync::LazyLock;

use idnaprops::security::{self, Direction, DisplayOrder, LabelText};
use idnaprops::{Options, check_wire, to_ascii, zone_name_to_wire};
use idnaprops_guard::{Action, Finding, Guard, LOG_LINE_BYTES, LogLine, NoFiles};
use targets::input::Case;

const NAMES: &str = "protect paypal.com\nprotect aa.com\nprotect üa.com\nprotect ßßßß.a\n\
    protect m.aaaaaa.co.uk\nprotect a-ma.a\nprotect אאאאאא.a\n";

static GUARDS: LazyLock<[Guard; 6]> = LazyLock::new(|| {
    [
        "",
        "preset strict",
        "preset strict\nallow-emoji yes\nallow a",
        "enable ascii-look-alike",
        "preset brands",
        "preset brands\nenable ascii-look-alike\nenable any-idn\naction embedded-name refused",
    ]
    .map(|more| Guard::load(format!("{NAMES}{more}").as_bytes(), &mut NoFiles).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Case { capacity: choice, name, .. }) = Case::read(bytes) else { return };
    let guard = &GUARDS[choice % GUARDS.len()];
    let placeless = |verdict: Result<(), Finding<'_>>| {
        verdict.map_err(|it| (it.offence, it.code_point, it.label_index, it.imitates.is_some()))
    };
    let _ = (check(guard, &name), guard.check_typed_name(&name), guard.check_zone_name(&name));

    let (of_text, mut ascii) = (guard.check_name(&name), [0; 256]);
    if let Ok(len) = to_ascii(&name, &mut ascii, guard.options())
        && !name.contains(&b'\\')
        && let Ok(wire) = zone_name_to_wire(&ascii[..len], &mut [0; 255])
    {
        assert_eq!(placeless(check(guard, wire)), placeless(of_text));
    }
    if let Ok(label) = LabelText::read(&name, &Options::default()) {
        assert!(security::confusable(&label, &label).is_some());
        assert!(security::restriction_level(&label) >= security::script_mixing(&label));
        assert!(security::hidden_mark(&label).is_none_or(|at| at < label.len()));
        if let Ok(shown) = DisplayOrder::of(&label, Direction::FirstStrong) {
            assert!(shown.len() <= label.len());
        }
    }
});

fn check<'a>(guard: &'a Guard, wire: &[u8]) -> Result<(), Finding<'a>> {
    let verdict = guard.check_wire(wire);
    if let Err(found) = verdict {
        // A fault that is only counted gives way to a deception that is stopped.
        if guard.action(found.offence) == Action::Count {
            assert_eq!(found.error(), check_wire(wire, guard.options()).err());
        }
        assert_eq!(found.imitates.is_some(), found.likeness.is_some_and(|it| it.start <= it.end));
        let (offence, code_point, mut line) = (found.offence, found.code_point, Vec::new());
        let imitates = found.imitates.map_or(&[][..], |name| name.ascii.to_bytes());
        LogLine { offence, total: 1, code_point, client: wire, imitates, name: wire }
            .write(|byte| line.push(byte));
        assert!(
            line.len() <= LOG_LINE_BYTES && line.iter().all(|byte| (b' '..=b'~').contains(byte))
        );
    }
    verdict
}
