//! The same-entity rule: who may have a label, and the bundles that existing names form.

use alloc::vec::Vec;
use core::ffi::c_char;

use idnaprops_registry::{Checks, Label, Placement, Registration};

use super::options::{Settings, idna_table_options};
use super::set::{View, idna_table_set, view_of};
use super::status::{
    self, IDNA_E_TABLE_BAD_REGISTRATION, IDNA_E_TABLE_MEMORY, IDNA_E_TABLE_TOO_COMPLEX,
};
use super::text::optional;
use super::zone::{IDNA_TABLE_NONE, idna_table_answer, with_answer};
use crate::pointers::{items, slots, store};
use crate::status::{IDNA_E_NULL, IDNA_OK, idna_status};

/// A label that is registered or reserved, or an application for one. The strings are
/// NUL-terminated, and an empty one is the same as NULL.
#[repr(C)]
pub struct idna_table_registration {
    /// A U-label or an A-label.
    pub label: *const c_char,
    /// The tag that it is registered with, or NULL. For a variant in the domain of its source, that
    /// of the source.
    pub language: *const c_char,
    /// Its holder, compared byte for byte. NULL marks a reserved label, or an application that only
    /// asks whether the label is free.
    pub holder: *const c_char,
    /// The label of which it was registered as a variant; NULL or itself if it stands on its own.
    pub source: *const c_char,
    /// 0.
    pub reserved: [u32; 4],
}

/// How a label stands among the registrations that have its key, which are numbered from 0.
#[repr(C)]
pub struct idna_table_standing {
    /// IDNA_OK if it is lawful; else a refusal of idna_table_set_check, or IDNA_E_TABLE_REGISTERED,
    /// _RESERVED, _SAME_ENTITY or _COLLISION.
    pub status: idna_status,
    /// 0.
    pub reserved: [u32; 3],
    /// The registration that heads its bundle, or IDNA_TABLE_NONE if it does so itself.
    pub source: usize,
    /// With those four statuses, the registration in the way; else IDNA_TABLE_NONE.
    pub obstacle: usize,
    /// Its own table, or IDNA_TABLE_NONE. A variant's is the table that allocates it.
    pub table: usize,
}

impl idna_table_standing {
    fn new(status: idna_status, places: [Option<usize>; 3]) -> Self {
        let [source, obstacle, table] = places.map(|place| place.unwrap_or(IDNA_TABLE_NONE));
        Self { status, reserved: [0; 3], source, obstacle, table }
    }
}

/// The caller's registrations, once each is known to be readable.
#[derive(Clone, Copy)]
struct Rows<'a> {
    rows: &'a [idna_table_registration],
    /// Empty if all are in the first domain.
    domains: &'a [u32],
    view: View<'a>,
    checks: Checks,
}

impl<'a> Rows<'a> {
    unsafe fn new(
        (rows, domains, count): (*const idna_table_registration, *const u32, usize),
        view: View<'a>,
        checks: Checks,
    ) -> Result<Self, idna_status> {
        let domain_count = if domains.is_null() { 0 } else { count };
        // SAFETY: the header's contract.
        let (rows, domains) = unsafe { (items(rows, count)?, items(domains, domain_count)?) };
        let this = Self { rows, domains, view, checks };
        if this.iter().count() == count { Ok(this) } else { Err(IDNA_E_TABLE_BAD_REGISTRATION) }
    }

    fn iter(self) -> impl Iterator<Item = Registration<'a>> + Clone {
        self.rows.iter().enumerate().filter_map(move |(at, row)| {
            let domain = self.domains.get(at).map_or(0, |&domain| domain as usize);
            self.view.zone.domains().get(domain)?;
            // SAFETY: `new` was given the rows under the header's contract.
            let [label, language, holder, source] =
                [row.label, row.language, row.holder, row.source].map(|it| unsafe { optional(it) });
            let mut registration =
                Registration::new(Label::parse(label?, self.checks).ok()?, holder);
            registration.scope = View { domain, ..self.view }.scope(language);
            if let Some(source) = source {
                registration.source = Label::parse(source, self.checks).ok()?;
            }
            Some(registration)
        })
    }
}

/// Decides an application under the same-entity rule: an allocatable variant goes to the holder of
/// its source and to nobody else, and no other labels that collide are both registered. `existing`
/// must hold every registration that has the label's key. A variant that is applied for with a
/// language must name a table that its source is registered under.
///
/// It returns IDNA_OK, a refusal of idna_table_set_check, or IDNA_E_TABLE_REGISTERED, _RESERVED,
/// _SAME_ENTITY or _COLLISION. With those four, `*related` is the number of the registration in the
/// way. With IDNA_OK it is that of the label's source, if it is admitted as a variant. Otherwise it
/// is IDNA_TABLE_NONE. `*answer` is what idna_table_set_check gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_admit(
    set: *const idna_table_set,
    application: *const idna_table_registration,
    existing: *const idna_table_registration,
    count: usize,
    related: *mut usize,
    options: *const idna_table_options,
    answer: *mut idna_table_answer,
) -> idna_status {
    let (domains, mut standing) = (core::ptr::null(), idna_table_standing::new(IDNA_OK, [None; 3]));
    // SAFETY: the header's contract.
    unsafe {
        let place = &raw mut standing;
        let status = idna_table_set_decide(
            set,
            application,
            existing,
            domains,
            count,
            place,
            options,
            answer,
        );
        store(related, if status == IDNA_OK { standing.source } else { standing.obstacle });
        status
    }
}

/// Like idna_table_set_admit, for a set of variant top-level domains, and it tells the label's own
/// table. The application is in the domain of `set`. `existing` must hold the registrations of all
/// domains, and `domains` has the domain of each, or is NULL if all are in domain 0.
///
/// A bundle spans the domains. Its holder may have the source's label in another if a table of that
/// domain takes it, and a variant if such a table allocates it. Nobody else may have either.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_decide(
    set: *const idna_table_set,
    application: *const idna_table_registration,
    existing: *const idna_table_registration,
    domains: *const u32,
    count: usize,
    standing: *mut idna_table_standing,
    options: *const idna_table_options,
    answer: *mut idna_table_answer,
) -> idna_status {
    let mut places = [None; 3];
    // SAFETY: the header's contract.
    unsafe {
        let status = with_answer(answer, |answer| {
            let (view, checks) = (view_of(set)?, Settings::read(options)?.checks);
            let given = application.as_ref().ok_or(IDNA_E_NULL)?;
            items(existing, count)?;
            let text = optional(given.label).unwrap_or_default();
            let scope = view.scope(optional(given.language));
            let label = answer.fill(view.zone, text, scope, checks, &mut |_, _| {})?;
            let mut application = Registration::new(label, optional(given.holder));
            application.scope = scope;
            let rows = Rows::new((existing, domains, count), view, checks)?;
            let decision = view.zone.admit(&application, rows.iter(), checks);
            let decision = decision.or(Err(IDNA_E_TABLE_TOO_COMPLEX))?;
            places = match decision.refusal {
                None => [decision.registration, None, decision.table],
                Some(_) => [None, decision.registration, None],
            };
            Ok(status::of_refusal(decision.refusal))
        });
        store(standing, idna_table_standing::new(status, places));
        status
    }
}

/// Sorts names that exist already into bundles, and judges each, as for an import or after a change
/// of tables. `names` must hold all that share a key, with `domains` as for idna_table_set_decide.
/// `out` gets one standing for each. It allocates, and tests each pair of names a few times.
///
/// The name that has most of its holder's others as allocatable variants becomes a source first.
/// Among equals it is one that stands on its own already, and then the earliest. Both names of an
/// unlawful pair get a refusal, and a reserved label never does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_bundle(
    set: *const idna_table_set,
    names: *const idna_table_registration,
    domains: *const u32,
    count: usize,
    out: *mut idna_table_standing,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    let run = || unsafe {
        let (view, checks) = (view_of(set)?, Settings::read(options)?.checks);
        let (rows, out) = (Rows::new((names, domains, count), view, checks)?, slots(out, count)?);
        let (mut names, mut placements) = (Vec::new(), Vec::new());
        let reserved = names.try_reserve_exact(count).and(placements.try_reserve_exact(count));
        reserved.or(Err(IDNA_E_TABLE_MEMORY))?;
        names.extend(rows.iter());
        placements.resize(count, Placement::default());
        view.zone
            .form_bundles(&names, checks, &mut placements)
            .or(Err(IDNA_E_TABLE_TOO_COMPLEX))?;
        for (slot, it) in out.iter_mut().zip(placements) {
            let places = [it.source, it.obstacle, it.table];
            slot.write(idna_table_standing::new(status::of_refusal(it.refusal), places));
        }
        Ok(())
    };
    run().err().unwrap_or(IDNA_OK)
}
