//! The properties of a character in the newest release of Unicode.

use idnaprops::{UnicodeProperty, UnicodeVersion};

/// The short name of its General_Category, such as `Ll`.
pub fn general_category(code_point: u32) -> &'static str {
    let category = UnicodeProperty::GeneralCategory;
    category.value_names(category.value(code_point, UnicodeVersion::NEWEST))[0]
}

/// The long name of its Script.
pub fn script(code_point: u32) -> &'static str {
    let script = UnicodeProperty::Script;
    script.value_names(script.value(code_point, UnicodeVersion::NEWEST))[1]
}
