//! Users' files in; fields out.

pub(crate) mod atomic;
pub(crate) mod cell;
pub(crate) mod device;
pub(crate) mod digits;
pub(crate) mod field_reader;
pub(crate) mod hdf5;
pub(crate) mod inputs;
pub(crate) mod lock;
pub(crate) mod network;
pub(crate) mod npy;
pub(crate) mod point_table;
pub(crate) mod stored;
pub(crate) mod table;
