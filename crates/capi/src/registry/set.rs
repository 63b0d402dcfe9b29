//! Making a set of tables, with its policies and domains.

use alloc::{boxed::Box, vec::Vec};
use core::ptr;

use idnaprops_registry::{Domain, Member, Role, Scope, Zone, ZoneError};

use super::load::{boxed, idna_table, table_of};
use super::status::IDNA_E_TABLE_MEMORY;
use crate::pointers::{items, store};
use crate::status::{IDNA_E_NULL, IDNA_E_OPTIONS, IDNA_OK, idna_status};

/// The table takes no label, but its variants collide, in every domain. Its mappings apply to any
/// label that the set takes, even outside its own repertoire. ICANN's Common LGR is used so.
pub const IDNA_TABLE_MEMBER_BLOCKING: u32 = 1;
/// Every variant under the table is "blocked". This is ICANN's `allblockvar`.
pub const IDNA_TABLE_MEMBER_BLOCK_ALL_VARIANTS: u32 = 2;
/// The domain refuses a label of ASCII alone, also as a variant. This is ICANN's `idnOnly`.
pub const IDNA_TABLE_DOMAIN_IDN_ONLY: u32 = 1;

/// The tables under which one zone, or a set of variant top-level domains, takes registrations.
/// Threads may share it.
pub struct idna_table_set {
    shared: *mut Shared,
    /// The domain that this handle judges labels for.
    domain: usize,
}

/// What the handles of a set point to. It holds them too, one for each domain.
struct Shared {
    zone: Zone<'static>,
    handles: Vec<idna_table_set>,
}

/// A table of a set, and how it is used.
#[repr(C)]
pub struct idna_table_member {
    /// The table.
    pub table: *const idna_table,
    /// 0, or one of the IDNA_TABLE_MEMBER_* values.
    pub flags: u32,
    /// The number of the domain that it takes labels for, from 0.
    pub domain: u32,
    /// 0.
    pub reserved: [u32; 2],
}

impl idna_table_member {
    unsafe fn read(&self) -> Result<Member<'static>, idna_status> {
        let role = match (self.flags, self.reserved) {
            (0, [0, 0]) => Role::Ordinary,
            (IDNA_TABLE_MEMBER_BLOCKING, [0, 0]) => Role::Blocking,
            (IDNA_TABLE_MEMBER_BLOCK_ALL_VARIANTS, [0, 0]) => Role::BlockAllVariants,
            _ => return Err(IDNA_E_OPTIONS),
        };
        // SAFETY: the header's contract.
        Ok(Member::new(unsafe { table_of(self.table) }?, role).in_domain(self.domain as usize))
    }
}

/// A zone, as one of its domains sees it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub zone: &'a Zone<'a>,
    pub domain: usize,
}

impl View<'_> {
    /// The domain's tables that a language tag stands for.
    pub fn scope(self, language: Option<&[u8]>) -> Scope<'_> {
        Scope::Domain(self.domain, language.unwrap_or_default())
    }
}

/// What a handle stands for.
pub(super) unsafe fn view_of<'a>(set: *const idna_table_set) -> Result<View<'a>, idna_status> {
    // SAFETY: a handle that is not NULL came from `publish`, and its set is not yet freed.
    unsafe {
        let set = set.as_ref().ok_or(IDNA_E_NULL)?;
        Ok(View { zone: &(*set.shared).zone, domain: set.domain })
    }
}

/// Gives the caller the handle of the zone's first domain, or NULL.
unsafe fn publish(
    zone: Result<Zone<'static>, idna_status>,
    set: *mut *mut idna_table_set,
) -> idna_status {
    let handle = zone.and_then(|zone| {
        let (count, mut handles) = (zone.domains().len(), Vec::new());
        handles.try_reserve_exact(count).or(Err(IDNA_E_TABLE_MEMORY))?;
        let shared = boxed(Shared { zone, handles })?;
        // SAFETY: it was allocated just now, and nobody else has it.
        let handles = unsafe { &mut (*shared).handles };
        handles.extend((0..count).map(|domain| idna_table_set { shared, domain }));
        Ok(handles.as_mut_ptr())
    });
    // SAFETY: the header's contract.
    unsafe { store(set, handle.unwrap_or(ptr::null_mut())) };
    handle.err().unwrap_or(IDNA_OK)
}

/// Joins the tables of one zone, for a key that spans them all. Their order does not matter to the
/// key. It allocates, and the tables must outlive the set. `*set` is NULL after any failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_new(
    tables: *const *mut idna_table,
    count: usize,
    set: *mut *mut idna_table_set,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let zone = items(tables, count).and_then(|handles| {
            if set.is_null() || handles.is_empty() || handles.contains(&ptr::null_mut()) {
                return Err(IDNA_E_NULL);
            }
            let tables = handles.iter().flat_map(|&handle| table_of(handle));
            Zone::collect(tables).or(Err(IDNA_E_TABLE_MEMORY))
        });
        publish(zone, set)
    }
}

/// Like idna_table_set_new, with policies. `domain_flags` has the IDNA_TABLE_DOMAIN_* values of each
/// of a set of variant top-level domains; with none, there is one domain without flags. Tables are
/// numbered as the members are, and one that two domains use is a member twice.
///
/// It returns IDNA_E_OPTIONS for an unknown flag or domain, or a domain with no table that takes
/// labels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_build(
    members: *const idna_table_member,
    count: usize,
    domain_flags: *const u32,
    domain_count: usize,
    set: *mut *mut idna_table_set,
) -> idna_status {
    // SAFETY: the header's contract.
    let build = || unsafe {
        let (members, flags) = (items(members, count)?, items(domain_flags, domain_count)?);
        if set.is_null() || members.is_empty() {
            return Err(IDNA_E_NULL);
        }
        members.iter().try_for_each(|member| member.read().map(drop))?;
        if flags.iter().any(|flags| flags & !IDNA_TABLE_DOMAIN_IDN_ONLY != 0) {
            return Err(IDNA_E_OPTIONS);
        }
        let domains = flags.iter().map(|&flags| Domain::new(flags == IDNA_TABLE_DOMAIN_IDN_ONLY));
        let zone = Zone::with_policies(members.iter().flat_map(|member| member.read()), domains);
        zone.map_err(|error| match error {
            ZoneError::Memory(_) => IDNA_E_TABLE_MEMORY,
            _ => IDNA_E_OPTIONS,
        })
    };
    // SAFETY: the header's contract.
    unsafe { publish(build(), set) }
}

/// The set as one of its domains sees it, or NULL if there is no such domain. With this handle,
/// labels are judged under that domain's tables; the set itself stands for domain 0. Keys,
/// collisions and fingerprints are the same in all. It lasts as long as the set, and is not freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_domain(
    set: *const idna_table_set,
    domain: u32,
) -> *const idna_table_set {
    // SAFETY: a handle that is not NULL came from `publish`, and its set is not yet freed.
    let handles = unsafe { set.as_ref().map(|set| &(*set.shared).handles) };
    handles.and_then(|handles| handles.get(domain as usize)).map_or(ptr::null(), ptr::from_ref)
}

/// Frees a set, but not its tables. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_free(set: *mut idna_table_set) {
    if !set.is_null() {
        // SAFETY: the handle came from `publish`, where `boxed` allocated as a `Box` would.
        drop(unsafe { Box::from_raw((*set).shared) });
    }
}
