//! `cargo bench`: each kind of work under criterion. `make compare` gives ratios for the same work.

#![allow(missing_docs, reason = "criterion's macros")]

#[allow(dead_code, unused_imports, reason = "only `compare` searches for slow names")]
mod common;

use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};

fn calls(criterion: &mut Criterion) {
    for work in common::prepare(None, true, None) {
        eprintln!("{}: {} inputs, and {} left out", work.title, work.count, work.left_out);
        let mut group = criterion.benchmark_group(&work.title);
        group.throughput(Throughput::Elements(work.count as u64)).sampling_mode(SamplingMode::Flat);
        for contender in &work.contenders {
            group.bench_function(&contender.name, |bencher| {
                bencher.iter_custom(|passes| (0..passes).map(|_| (contender.pass)()).sum());
            });
        }
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .nresamples(5000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400));
    targets = calls
}
criterion_main!(benches);
