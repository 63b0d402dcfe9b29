//! The groups that were found, each kept as the pairs that connect it.

/// Two labels that collide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    /// The first label of their group.
    pub group: u32,
    pub pair: [u32; 2],
    /// False if the pair test passed its work limit, so that they only may collide.
    pub is_confirmed: bool,
}

/// What a [`Finder`](super::Finder) found.
#[derive(Debug, Default)]
pub struct Found {
    pub(super) links: Vec<Link>,
    /// How many labels repeat an earlier one, in any spelling.
    pub repeats: u64,
}

impl Found {
    /// The groups of several [shares](super::Share) together.
    pub fn join(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::default();
        parts.into_iter().for_each(|part| all.absorb(part));
        all.links.sort_unstable();
        all
    }

    pub(super) fn absorb(&mut self, mut other: Self) {
        if other.links.len() > self.links.len() {
            std::mem::swap(&mut self.links, &mut other.links);
        }
        self.links.append(&mut other.links);
        self.repeats += other.repeats;
    }

    /// The groups, in the order of their first labels.
    pub fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        self.links.chunk_by(|a, b| a.group == b.group).map(Group)
    }
}

/// Two or more labels that collisions connect. Not every two of them need collide.
#[derive(Clone, Copy, Debug)]
pub struct Group<'a>(&'a [Link]);

impl Group<'_> {
    /// The numbers of the labels, ascending.
    pub fn members(&self) -> Vec<u32> {
        let mut members: Vec<u32> = self.links().flatten().collect();
        members.sort_unstable();
        members.dedup();
        members
    }

    /// Colliding pairs, just enough to connect the group.
    pub fn links(&self) -> impl Iterator<Item = [u32; 2]> {
        self.0.iter().map(|link| link.pair)
    }

    /// False if some pair is only assumed to collide, because its test took too much work.
    pub fn is_confirmed(&self) -> bool {
        self.0.iter().all(|link| link.is_confirmed)
    }
}
