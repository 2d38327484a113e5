//! Judges a file of network data, for `check` and for `accept --results`.

use std::path::Path;

use super::check::Checked;
use super::output::notify;
use crate::Result;
use crate::error::{ErrorExt, require};
use crate::interface::Values;
use crate::io::inputs::{self, Folder};
use crate::io::network;
use crate::io::table::ReadOptions;
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::outside::columns::Named;
use crate::suite::outside::conventions::Conventions;
use crate::suite::outside::network::{Findings, judge, ports_of};

/// It says on standard error what it assumed, and what is amiss with the network.
pub(super) fn judge_file(
    prepared: &Prepared,
    demands: &Demands,
    (file, bytes): (&Path, &[u8]),
    (reading, named): (&ReadOptions, &Named),
    conventions: Conventions,
) -> Result<Checked> {
    let name = file.display();
    require!(
        named.column.is_none() && named.size_column.is_none() && named.map.is_empty() && named.part.is_none(),
        "{name} holds network data, to which --column, --size-column, --map and --part do not apply"
    );
    let network = network::read(file, bytes, reading, ports_of(prepared.case).map_err(|error| error.at(&name))?)?;
    let input = |(input, text): &(String, String)| {
        let value =
            inputs::resolve(prepared.case.model, input, inputs::from_text(text), &Folder(Path::new(""), reading));
        Ok((input.clone(), value.map_err(|error| error.at("--set"))?))
    };
    let set: Values = named.set.iter().map(input).collect::<Result<_>>()?;
    let Findings { assessment, assumed, warnings } =
        judge(prepared, demands, network, &set, conventions).map_err(|error| error.at(&name))?;
    assumed.iter().for_each(|sentence| notify(&format!("note: {name}: it is assumed that {sentence}")));
    warnings.iter().for_each(|sentence| notify(&format!("warning: {name}: {sentence}")));
    Ok(Checked { assessment, skipped: 0, not_judged: None, assumed })
}
