//! What threads share without a lock. It is all made of 32-bit atomics, since many routers' CPUs
//! have no wider ones, and every machine runs the same code.

mod counter;
mod rate_limit;

pub use counter::Counter;
pub use rate_limit::RateLimit;
