//! The README's chart: a bar for each library on each headline work.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

use crate::timing::Measured;

pub const HEADLINES: [&str; 10] = [
    "ASCII name to ASCII",
    "Check an ASCII wire name",
    "Unicode name to ASCII",
    "A-label name to Unicode",
    "Check an A-label wire name",
    "Check one U-label",
    "Batches of 256 A-label wire names",
    "Refused: check an A-label wire name",
    "Flood: labels of one letter, then xn--tda",
    "Slow wire name, as found: a bad first A-label",
];

/// The contenders that get a bar, and what the chart calls them.
const BARS: [(&str, &str); 4] = [
    ("lookup", "libidnaprops"),
    ("Rust idna", "Rust idna"),
    ("ICU", "ICU"),
    ("libidn2", "libidn2"),
];

const OURS: RGBColor = RGBColor(0x1F, 0x6F, 0xB2);
const THEIRS: RGBColor = RGBColor(0xA8, 0xAE, 0xB5);
const PANEL: (u32, u32) = (440, 130);

pub fn draw(results: &[Measured], cpu: &str, path: &Path) -> Result<(), Box<dyn Error>> {
    let shown: Vec<&Measured> =
        results.iter().filter(|work| HEADLINES.contains(&&*work.title)).collect();
    let rows = shown.len().div_ceil(2).max(1);
    let page = SVGBackend::new(path, (2 * PANEL.0, rows as u32 * PANEL.1 + 40)).into_drawing_area();
    page.fill(&WHITE)?;
    let caption = &format!("Speed as a multiple of Rust idna's, on {cpu}");
    let panels = page.titled(caption, ("sans-serif", 20))?.split_evenly((rows, 2));
    let bars = |work: &'_ Measured| {
        let row = |&(name, label): &(&str, &'static str)| {
            // Where `lookup` passes the names that the others refuse, `register` stands in for it.
            work.rows
                .iter()
                .find(|row| row.name == name || (name, &*row.name) == ("lookup", "register"))
                .map(|row| (label, row.ratio, row.nanoseconds))
        };
        BARS.iter().filter_map(row).collect::<Vec<(&str, f64, f64)>>()
    };
    let longest = shown.iter().flat_map(|work| bars(work)).map(|bar| bar.1).fold(1.0, f64::max);
    let font = TextStyle::from(("sans-serif", 15));
    for (work, panel) in shown.iter().zip(panels) {
        let bold = ("sans-serif", 16, FontStyle::Bold).into();
        panel.draw_text(&work.title, &bold, (12, 12))?;
        for (place, (label, ratio, nanoseconds)) in (0..).zip(bars(work)) {
            let (top, right) = (34 + 22 * place, 101 + (210.0 * ratio / longest) as i32);
            let colour = if place == 0 { OURS } else { THEIRS };
            panel.draw_text(label, &font, (12, top + 3))?;
            panel.draw(&Rectangle::new([(100, top), (right, top + 17)], colour.filled()))?;
            let figure = format!("{ratio:.2}×, {nanoseconds:.0} ns");
            panel.draw_text(&figure, &font, (right + 6, top + 3))?;
        }
    }
    Ok(page.present()?)
}
