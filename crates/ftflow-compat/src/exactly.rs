//! Statements about types, which the compiler checks.

/// Compiles only if the value is a `T`.
pub fn is<T>(_: T) {}

/// Compiles only if the type has all the traits.
macro_rules! implements {
    ($type:ty: $($bound:path),+) => {
        const _: () = {
            const fn holds<T: $($bound +)+>() {}
            holds::<$type>()
        };
    };
}

pub(crate) use implements;
