//! What a protocol implements, and all that it may see and do.

pub(crate) mod errand;
pub(crate) mod node;
pub(crate) mod packet;
pub(crate) mod parameters;
pub(crate) mod protocol;
#[cfg(test)]
pub(crate) mod test_bench;
