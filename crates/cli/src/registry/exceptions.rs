//! `registry impact --exceptions`: the names that the new tables would not admit.

use std::collections::HashMap;

use idnaprops_operations::Policy;
use idnaprops_operations::collisions::{Group, placements};
use idnaprops_operations::impact::Side;
use idnaprops_registry::RefusalKind;

use super::grouping::{Grouped, Totals};
use crate::exit::Result;
use crate::output::{self, json, text};
use crate::run::{RunOptions, pool};

/// The groups or names that a thread takes at a time.
const SHARE: usize = 4096;
const NEW: usize = Side::New as usize;

/// Why a name is not admitted, and the name in its way if there is one.
type Fault = (RefusalKind, Option<u32>);

/// Prints them in the order of the input. Every name must be among those kept, as it is with holders.
pub fn print(
    policy: &Policy<'_>,
    grouped: &Grouped<'_, 2>,
    options: &RunOptions,
    totals: &mut Totals,
) -> Result<()> {
    let in_groups = judge_groups(policy, grouped, options)?;
    let count = grouped.kept.texts.count();
    let work = |first: u32| {
        let (mut out, mut totals) = (Vec::new(), Totals::default());
        for number in (first..count).take(SHARE) {
            let on_its_own = || {
                let name = grouped.registrations(number)[NEW];
                Some((policy.check(&name.label, name.scope).refusal()?, None))
            };
            if let Some(fault) = in_groups.get(&number).copied().unwrap_or_else(on_its_own) {
                totals.counts.add(fault.0.name());
                write(grouped, number, fault, options.json, &mut out);
            }
        }
        (out, totals)
    };
    let collect = |(out, more): (Vec<u8>, Totals)| {
        totals.merge(&more);
        Ok(output::print(&out)?)
    };
    pool::map_in_order(options.threads(), (0..count).step_by(SHARE), |it, _| work(it), collect)
}

/// The fault, if any, of each name that collides with another.
fn judge_groups(
    policy: &Policy<'_>,
    grouped: &Grouped<'_, 2>,
    options: &RunOptions,
) -> Result<HashMap<u32, Option<Fault>>> {
    let judge = |group: &Group<'_>| {
        let members = group.members();
        let placed = placements(policy, members.iter().map(|&it| grouped.registrations(it)[NEW]));
        let faults = placed.iter().map(|it| Some((it.refusal?, it.obstacle.map(|at| members[at]))));
        members.iter().copied().zip(faults).collect::<Vec<_>>()
    };
    let (groups, mut faults) = (Vec::from_iter(grouped.found[NEW].groups()), HashMap::new());
    let collect = |more: Vec<_>| {
        faults.extend(more);
        Ok(())
    };
    let shares = groups.chunks(SHARE);
    pool::map_in_order(
        options.threads(),
        shares,
        |it, _| it.iter().flat_map(judge).collect(),
        collect,
    )?;
    Ok(faults)
}

fn write(
    grouped: &Grouped<'_, 2>,
    number: u32,
    (kind, related): Fault,
    is_json: bool,
    out: &mut Vec<u8>,
) {
    let (label, place) = (grouped.kept.texts.get(number), grouped.kept.places.get(number));
    let related = related.map(|other| grouped.kept.texts.get(other));
    if is_json {
        json::Line::new(out)
            .input(label)
            .field("file", place.file)
            .field("line", place.line)
            .optional("holder", grouped.holder(number).map(String::from_utf8_lossy))
            .field("rule", kind.name())
            .field("message", kind.message())
            .optional("related", related.map(String::from_utf8_lossy));
    } else {
        let related = related.map(|it| format!(" ({})", text::one_line(it))).unwrap_or_default();
        let (label, rule, message) = (text::one_line(label), kind.name(), kind.message());
        out.extend(format!("{place}: {label}: {rule}: {message}{related}\n").bytes());
    }
}
