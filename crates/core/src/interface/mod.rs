//! What a model declares, so that the suite can run it by name: inputs, outputs and pictures.

mod array;
mod chart;
mod data;
mod device;
mod field;
mod limits;
mod macros;
mod mesh;
mod model;
mod record;
mod signal;
mod value;

pub use array::Array;
pub use chart::{Axis, Chart, Stroke};
pub use data::{Column, DataTable, DataTableExt};
pub use device::{Body, Coil, CoilExt, Corners, Device, DeviceExt, enclosing};
pub use field::{Cells, Field, Quantity, Scale};
pub use limits::{ANY, Limits, POSITIVE, above, at_least, within};
pub use macros::{choices, inputs, key, model, outputs, values_of};
pub use mesh::{MeshParts, SectionMesh};
pub use model::{Applies, Entry, Inputs, Model, Outputs, Role, Values, compute_checked, with_overrides};
pub use record::{Record, Solution};
pub use signal::{Channels, Signal, TimeAxis, is_counter};
pub use value::{Kind, Parameter, Value};
