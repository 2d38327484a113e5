//! Palace's `port-S.csv`: the size in dB and the angle of each entry in the columns of the ports that were excited.

use std::collections::BTreeMap;

use ndarray::Array2;

use super::options::Form;
use super::{Network, Sample, frequency, number, require_ports, require_room};
use crate::error::{ErrorExt, require};
use crate::io::table::{self, Heading, ReadOptions};
use crate::{Error, Result, units};

/// `head` is in lower case.
pub(super) fn has_headings(head: &str) -> bool {
    head.contains("|s[") && head.contains("arg(s[")
}

/// The ports of a heading such as `|S[2][1]| (dB)` or `arg(S[2][1]) (deg.)`, and whether it is the angle's.
fn entry(heading: &Heading) -> Option<([usize; 2], bool)> {
    let name = heading.name.to_lowercase().replace(' ', "");
    let (before, rest) = name.split_once("s[")?;
    let (row, rest) = rest.split_once("][")?;
    let ports = [row.parse().ok()?, rest.split(']').next()?.parse().ok()?];
    ["|", "arg("].contains(&before).then_some((ports, before != "|"))
}

pub(super) fn read(name: &str, bytes: &[u8], options: &ReadOptions, most_ports: usize) -> Result<Network> {
    let is_frequency = |heading: &Heading| ["f", "freq", "frequency"].contains(&heading.name.to_lowercase().as_str());
    let is_known = |heading: &Heading| is_frequency(heading) || entry(heading).is_some();
    let advice = "Palace writes `f (GHz)`, `|S[1][1]| (dB)` and `arg(S[1][1]) (deg.)`";
    let table = table::headed(name, bytes, options, &is_known, advice)?;
    let at_headings = |error: Error| error.at(format_args!("{name}:{}", table.heading_line));
    require!(code: "no-results", !table.rows.is_empty(), "{name} holds no network data");
    require_room(table.rows.len()).map_err(|error| error.at(name))?;
    if let Some(line) = table.passed_over.iter().find(|line| **line > table.heading_line) {
        return Err(Error::input(format!("{name}:{line}: this line is no row under the headings")));
    }
    let first = table.headings.iter().position(is_frequency);
    let first = first.ok_or_else(|| at_headings(Error::input("no column holds the frequency").advise(advice)))?;
    let unit_hz =
        units::factor(&table.headings[first].unit, "Hz").map_err(|error| at_headings(error.advise(advice)))?;
    let columns = columns(&table.headings, most_ports).map_err(|error| at_headings(error.advise(advice)))?;
    let ports = columns.iter().flat_map(|(entry, _)| entry).max().map_or(0, |port| port + 1);

    let sample = |cells: &[String]| -> Result<Sample> {
        let mut scattering = Array2::zeros((ports, ports));
        for (entry, [size, angle]) in &columns {
            scattering[*entry] = Form::Decibels.entry(number(&cells[*size])?, number(&cells[*angle])?)?;
        }
        Ok(Sample { frequency_hz: frequency(number(&cells[first])?, unit_hz)?, scattering, reference_ohm: None })
    };
    let samples =
        table.rows.iter().map(|(line, cells)| sample(cells).map_err(|error| error.at(format_args!("{name}:{line}"))));
    let (samples, entries) = (samples.collect::<Result<_>>()?, columns.iter().map(|(entry, _)| *entry).collect());
    Ok(Network { ports, entries, samples, assumed: Vec::new() })
}

/// Each entry's row and column from 0, with the columns of its size and its angle.
fn columns(headings: &[Heading], most_ports: usize) -> Result<Vec<([usize; 2], [usize; 2])>> {
    let mut found: BTreeMap<[usize; 2], [Option<usize>; 2]> = BTreeMap::new();
    for (column, heading) in headings.iter().enumerate() {
        let Some((ports, is_angle)) = entry(heading) else { continue };
        ports.into_iter().try_for_each(|port| require_ports(port, most_ports))?;
        let (written, unit) =
            (format!("{} {}", heading.name, heading.unit).to_lowercase(), if is_angle { "deg" } else { "db" });
        require!(written.contains(unit), "`{}` is not in {}", heading.name, if is_angle { "degrees" } else { "dB" });
        let earlier = found.entry(ports).or_default()[usize::from(is_angle)].replace(column);
        require!(earlier.is_none(), "`{}` has two columns", heading.name);
    }
    require!(!found.is_empty(), "no column holds a scattering parameter");
    let both = |([i, j], pair): ([usize; 2], [Option<usize>; 2])| match pair {
        [Some(size), Some(angle)] => Ok(([i - 1, j - 1], [size, angle])),
        _ => Err(Error::input(format!("S[{i}][{j}] needs a column for its size and one for its angle"))),
    };
    found.into_iter().map(both).collect()
}
