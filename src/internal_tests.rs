//! The tests that need private items. They are no part of the API.
//!
//! `#[test]` would have Cargo compile and optimise the whole library a second time. These tests are instead compiled
//! into the one library that all the other tests use, and `tests/tables.rs` runs them.

/// One test, which fails by panicking.
pub struct InternalTest {
    /// The path of its function.
    pub name: &'static str,
    /// The function.
    pub run: fn(),
}

inventory::collect!(InternalTest);

/// Makes tests of a module's functions. One that is left out is reported as dead code.
macro_rules! internal_tests {
    ($($test:ident),+ $(,)?) => {$(
        inventory::submit!($crate::internal_tests::InternalTest {
            name: concat!(module_path!(), "::", stringify!($test)),
            run: $test,
        });
    )+};
}

/// Every test, in no particular order.
pub fn all() -> impl Iterator<Item = &'static InternalTest> {
    inventory::iter::<InternalTest>.into_iter()
}
