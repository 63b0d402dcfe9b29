//! Where the tables that the drafts print differ from the drafts' own rules.

use idnaprops::RuleSet;

/// Some code points that were printed with one wrong value, for one likely cause.
struct Misprint {
    rules: RuleSet,
    printed: &'static str,
    cause: &'static str,
    ranges: &'static [(u32, u32)],
}

const RECOMPOSED: &str = "its program recomposed this compatibility form";

#[rustfmt::skip]
const MISPRINTS: [Misprint; 6] = [
    Misprint {
        rules: RuleSet::DraftIetf03,
        printed: "PVALID",
        cause: "it applies an exception that section 2.6 omits and RFC 5892 lists",
        ranges: &[(0x03C2, 0x03C2)],
    },
    Misprint {
        rules: RuleSet::DraftFaltstrom02,
        printed: "ALWAYS",
        cause: "its program read another column of SpecialCasing.txt",
        ranges: &[(0x0130, 0x0130)],
    },
    Misprint {
        rules: RuleSet::DraftFaltstrom02,
        printed: "NEVER",
        cause: "its program did not recompose a letter with two marks",
        ranges: &[
            (0x01D6, 0x01D6), (0x01D8, 0x01D8), (0x01DA, 0x01DA), (0x01DC, 0x01DC),
            (0x01DF, 0x01DF), (0x01E1, 0x01E1), (0x01ED, 0x01ED), (0x01FB, 0x01FB),
            (0x022B, 0x022B), (0x022D, 0x022D), (0x0231, 0x0231), (0x1E09, 0x1E09),
            (0x1E15, 0x1E15), (0x1E17, 0x1E17), (0x1E1D, 0x1E1D), (0x1E2F, 0x1E2F),
            (0x1E39, 0x1E39), (0x1E4D, 0x1E4D), (0x1E4F, 0x1E4F), (0x1E51, 0x1E51),
            (0x1E53, 0x1E53), (0x1E5D, 0x1E5D), (0x1E65, 0x1E65), (0x1E67, 0x1E67),
            (0x1E69, 0x1E69), (0x1E79, 0x1E79), (0x1E7B, 0x1E7B), (0x1EA5, 0x1EA5),
            (0x1EA7, 0x1EA7), (0x1EA9, 0x1EA9), (0x1EAB, 0x1EAB), (0x1EAD, 0x1EAD),
            (0x1EAF, 0x1EAF), (0x1EB1, 0x1EB1), (0x1EB3, 0x1EB3), (0x1EB5, 0x1EB5),
            (0x1EB7, 0x1EB7), (0x1EBF, 0x1EBF), (0x1EC1, 0x1EC1), (0x1EC3, 0x1EC3),
            (0x1EC5, 0x1EC5), (0x1EC7, 0x1EC7), (0x1ED1, 0x1ED1), (0x1ED3, 0x1ED3),
            (0x1ED5, 0x1ED5), (0x1ED7, 0x1ED7), (0x1ED9, 0x1ED9), (0x1EDB, 0x1EDB),
            (0x1EDD, 0x1EDD), (0x1EDF, 0x1EDF), (0x1EE1, 0x1EE1), (0x1EE3, 0x1EE3),
            (0x1EE9, 0x1EE9), (0x1EEB, 0x1EEB), (0x1EED, 0x1EED), (0x1EEF, 0x1EEF),
            (0x1EF1, 0x1EF1), (0x1F02, 0x1F07), (0x1F12, 0x1F15), (0x1F22, 0x1F27),
            (0x1F32, 0x1F37), (0x1F42, 0x1F45), (0x1F53, 0x1F53), (0x1F55, 0x1F55),
            (0x1F57, 0x1F57), (0x1F62, 0x1F67),
        ],
    },
    Misprint {
        rules: RuleSet::DraftFaltstrom02,
        printed: "ALWAYS",
        cause: RECOMPOSED,
        ranges: &[(0x037A, 0x037A)],
    },
    Misprint {
        rules: RuleSet::DraftFaltstrom02,
        printed: "MAYBE NOT",
        cause: "its program did not recompose two starters",
        ranges: &[
            (0x09CB, 0x09CC), (0x0B48, 0x0B48), (0x0B4B, 0x0B4C), (0x0B94, 0x0B94),
            (0x0BCA, 0x0BCC), (0x0CC0, 0x0CC0), (0x0CC7, 0x0CC8), (0x0CCA, 0x0CCB),
            (0x0D4A, 0x0D4C), (0x0DDC, 0x0DDE), (0x1026, 0x1026), (0x1B06, 0x1B06),
            (0x1B08, 0x1B08), (0x1B0A, 0x1B0A), (0x1B0C, 0x1B0C), (0x1B0E, 0x1B0E),
            (0x1B12, 0x1B12), (0x1B3B, 0x1B3B), (0x1B3D, 0x1B3D), (0x1B40, 0x1B41),
            (0x1B43, 0x1B43),
        ],
    },
    Misprint {
        rules: RuleSet::DraftFaltstrom02,
        printed: "MAYBE YES",
        cause: RECOMPOSED,
        ranges: &[
            (0xFC5B, 0xFC5C), (0xFC5E, 0xFC63), (0xFC90, 0xFC90), (0xFCD9, 0xFCD9),
            (0xFCF2, 0xFCF4), (0xFD3D, 0xFD3D), (0xFE70, 0xFE72), (0xFE74, 0xFE74),
            (0xFE76, 0xFE7F),
        ],
    },
];

/// The value that a draft prints for a code point and the likely cause, where its rules disagree.
pub(super) fn find(rules: RuleSet, code_point: u32) -> Option<(&'static str, &'static str)> {
    let holds = |&(first, last): &(u32, u32)| (first..=last).contains(&code_point);
    let found = MISPRINTS.iter().find(|each| each.rules == rules && each.ranges.iter().any(holds));
    found.map(|misprint| (misprint.printed, misprint.cause))
}
