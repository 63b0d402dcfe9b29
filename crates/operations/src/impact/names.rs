//! What changes for one name.

use idnaprops_registry::{Label, Scope};

use super::cause::Cause;
use super::change::{Change, Side};
use crate::policy::Standing;

/// A way in which one name is affected.
#[derive(Clone, Debug)]
pub struct NameChange {
    /// `becomes-invalid`, `becomes-valid`, `disposition-changes` or `index-changes`.
    pub kind: &'static str,
    /// The disposition or the index, before and after.
    pub values: [String; 2],
    /// Why.
    pub cause: Cause,
}

impl Change<'_> {
    /// What changes for a label with these [`Self::standings`].
    pub fn of_name(&self, label: &Label, standings: &[Standing<'_>; 2]) -> Vec<NameChange> {
        let mut changes = Vec::new();
        let dispositions = [0, 1].map(|it| self.disposition(it, label, &standings[it]));
        if dispositions[0] != dispositions[1] {
            let (kind, side) = match dispositions {
                [_, "invalid"] => ("becomes-invalid", Side::New),
                ["invalid", _] => ("becomes-valid", Side::Old),
                ["blocked", _] => ("disposition-changes", Side::Old),
                _ => ("disposition-changes", Side::New),
            };
            let values = dispositions.map(String::from);
            let cause = Cause::of_standing(self, side, label, &standings[side as usize]);
            changes.push(NameChange { kind, values, cause });
        }
        if let [Some(old), Some(new)] = standings.each_ref().map(|it| it.evaluation.index())
            && old != new
        {
            let indexes = [&old, &new].map(|index| index.code_points().collect());
            let cause = Cause::of_index(self, label, standings, &indexes);
            let values = [old.to_string(), new.to_string()];
            changes.push(NameChange { kind: "index-changes", values, cause });
        }
        changes
    }

    /// What changes for a label that is registered under its own table, whatever the others say of
    /// it. `scopes` hold that table before and after; one may hold none.
    pub fn of_name_within(&self, label: &Label, scopes: [Scope<'_>; 2]) -> Vec<NameChange> {
        let (kind, lacking, known) =
            match [0, 1].map(|it| self.0[it].standing_within(label, scopes[it])) {
                [Some(old), Some(new)] => return self.of_name(label, &[old, new]),
                [Some(old), None] => ("becomes-invalid", Side::New, old),
                [None, Some(new)] => ("becomes-valid", Side::Old, new),
                [None, None] => return Vec::new(),
            };
        let disposition = self.disposition(lacking.other() as usize, label, &known);
        let mut values = [disposition; 2].map(String::from);
        values[lacking as usize] = "invalid".into();
        let change = NameChange { kind, values, cause: Cause::of_missing_table(lacking) };
        Vec::from_iter((disposition != "invalid").then_some(change))
    }

    /// The table's disposition, unless the policy of that side refuses the label.
    fn disposition<'l>(&self, side: usize, label: &Label, standing: &Standing<'l>) -> &'l str {
        match self.0[side].bars_ascii(label, standing.table) {
            true => "invalid",
            false => standing.evaluation.verdict().disposition,
        }
    }
}
