//! Calls of earlier releases that new code has no need of.

use std::sync::Mutex;
use std::thread;

use crate::collisions::{Finder, Found, Texts};

impl Finder<'_> {
    /// Searches all of [`Self::into_shares`] on `jobs` threads of its own. `progress` is called with
    /// the number of labels in each share that is done.
    pub fn finish(self, texts: &Texts, jobs: usize, progress: &(dyn Fn(usize) + Sync)) -> Found {
        let shares: Vec<_> = self.into_shares(texts).collect();
        let threads = jobs.min(shares.len());
        let (shares, parts) = (Mutex::new(shares), Mutex::new(Vec::new()));
        let next = || shares.lock().expect("no holder panics").pop();
        let work = || {
            while let Some(share) = next() {
                let (count, part) = (share.count(), share.search());
                progress(count);
                parts.lock().expect("no holder panics").push(part);
            }
        };
        thread::scope(|scope| {
            // A thread that cannot start leaves its work to the others.
            (1..threads).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work));
            work();
        });
        Found::join(parts.into_inner().expect("no holder panics"))
    }
}
