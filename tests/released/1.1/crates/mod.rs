//! A program written against release 1.1, which uses every documented item that it added.

mod guard;
mod names;
mod operations;
mod registry;
mod security;

const GERMAN: &str = include_str!("../tables/de.xml");
const FRENCH: &str = include_str!("../tables/fr.xml");

fn code_points(text: &str) -> Vec<u32> {
    text.chars().map(u32::from).collect()
}
