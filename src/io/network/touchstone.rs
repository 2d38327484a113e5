//! Touchstone files of versions 1 and 2, with the comments in which HFSS and scikit-rf give the true reference impedances.

use ndarray::Array2;
use num_complex::Complex64;

use super::options::{Options, resistance};
use super::waves::{Mode, States, Waves};
use super::{Network, Sample, frequency, number, require_ports, require_room};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

/// A row of noise data has a frequency and four figures.
const NOISE_ROW: usize = 5;

/// `head` is in lower case.
pub(super) fn starts_like_one(head: &str) -> bool {
    let first =
        head.split(['\n', '\r']).map(|line| line.split('!').next().unwrap_or("").trim()).find(|line| !line.is_empty());
    let is_option_line =
        |rest: &str| rest.contains("hz") && rest.split_whitespace().count() > 2 && Options::parse(rest).is_ok();
    first.is_some_and(|line| line.starts_with("[version]") || line.strip_prefix('#').is_some_and(is_option_line))
}

/// What the lines without a keyword hold.
#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Network,
    References,
    Noise,
    Information,
    Ended,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Shape {
    #[default]
    Full,
    Lower,
    Upper,
}

#[derive(Default)]
struct Reader {
    most_ports: usize,
    ports: Option<usize>,
    is_version_2: bool,
    options: Option<Options>,
    /// Whether a two-port has S12 before S21, as larger networks have.
    is_by_rows: Option<bool>,
    shape: Shape,
    references: Vec<f64>,
    modes: Vec<Mode>,
    stated_count: Option<usize>,
    waves: Option<Waves>,
    section: Section,
    /// The numbers of each frequency, with the line on which they start.
    records: Vec<(usize, Vec<f64>)>,
    /// The numbers of each comment `Port Impedance`, and whether the last one may go on in the next line.
    impedances: Vec<Vec<f64>>,
    is_in_impedances: bool,
}

/// `ports` is the number in the file's ending, if it has one.
pub(super) fn read(name: &str, text: &str, ports: Option<usize>, most_ports: usize) -> Result<Network> {
    ports.map_or(Ok(()), |ports| require_ports(ports, most_ports)).map_err(|error| error.at(name))?;
    let mut reader = Reader { most_ports, ports, ..Reader::default() };
    for (line, number) in text.lines().zip(1..) {
        reader.line(number, &line.to_ascii_lowercase()).map_err(|error| error.at(format_args!("{name}:{number}")))?;
    }
    reader.finish(name)
}

impl Reader {
    fn line(&mut self, line: usize, text: &str) -> Result<()> {
        let (content, comment) = text.split_once('!').map_or((text.trim(), ""), |(a, b)| (a.trim(), b.trim()));
        let was_in_impedances = std::mem::take(&mut self.is_in_impedances);
        let keyword = content.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let keyword =
            keyword.map(|(words, rest)| (words.split_whitespace().collect::<Vec<_>>().join(" "), rest.trim()));
        match (self.section, keyword) {
            (Section::Information, keyword) if keyword.as_ref().is_none_or(|(words, _)| words != "end information") => {
                Ok(())
            }
            _ if content.is_empty() => self.comment(comment, was_in_impedances),
            (Section::Ended, _) => Err(Error::input("the file goes on after its [End]")),
            (_, Some((words, rest))) => self.keyword(&words, rest),
            _ if content.starts_with('#') => {
                // Only the first option line counts.
                if self.options.is_none() {
                    require!(self.records.is_empty(), "the option line must come before the data");
                    self.options = Some(Options::parse(&content[1..])?);
                }
                Ok(())
            }
            (Section::References, _) => self.add_references(content),
            _ => self.data(line, content),
        }
    }

    fn comment(&mut self, text: &str, was_in_impedances: bool) -> Result<()> {
        let definitions = [("power", Waves::Power), ("pseudo", Waves::Pseudo), ("traveling", Waves::Travelling)];
        if let Some(rest) = text.strip_prefix("s-parameter uses the ") {
            self.waves = definitions.into_iter().find(|(word, _)| rest.starts_with(word)).map(|(_, waves)| waves);
        }
        let numbers = |text: &str| -> Result<Vec<f64>> {
            text.split_whitespace().take(self.longest_record()).map(number).collect()
        };
        match text.strip_prefix("port impedance") {
            // Before the data, such words are only a remark.
            Some(rest) if !self.records.is_empty() => self.impedances.push(numbers(rest)?),
            None if was_in_impedances => match (numbers(text), self.impedances.last_mut()) {
                (Ok(more), Some(last)) if !more.is_empty() => last.extend(more),
                _ => return Ok(()),
            },
            _ => return Ok(()),
        }
        self.is_in_impedances = true;
        require_room(self.impedances.len())
    }

    fn keyword(&mut self, words: &str, rest: &str) -> Result<()> {
        let count = || rest.parse::<usize>().map_err(|_| Error::input(format!("[{words}] needs a whole number")));
        require!(self.section != Section::References, "[Reference] needs one resistance for each port");
        require!(
            self.records.is_empty() || ["noise data", "end"].contains(&words),
            "[{words:.40}] must come before the network data"
        );
        match (words, rest) {
            ("version", "1.0" | "1.1") => self.is_version_2 = false,
            ("version", "2" | "2.0" | "2.1") => self.is_version_2 = true,
            ("number of ports", _) => {
                require_ports(count()?, self.most_ports)?;
                let is_bound = !self.references.is_empty() || !self.modes.is_empty();
                require!(
                    !is_bound || self.ports == Some(count()?),
                    "[Number of Ports] must come before what it counts"
                );
                self.ports = Some(count()?);
            }
            ("number of frequencies", _) => {
                require_room(count()?)?;
                self.stated_count = Some(count()?);
            }
            ("two-port data order", "12_21" | "21_12") => self.is_by_rows = Some(rest == "12_21"),
            ("matrix format", "full") => self.shape = Shape::Full,
            ("matrix format", "lower") => self.shape = Shape::Lower,
            ("matrix format", "upper") => self.shape = Shape::Upper,
            ("reference", _) => return self.add_references(rest),
            ("mixed-mode order", _) => self.modes = modes(rest, self.ports()?)?,
            ("number of noise frequencies", _) => {}
            ("begin information", _) => self.section = Section::Information,
            ("network data" | "end information", _) => self.section = Section::Network,
            ("noise data", _) => self.section = Section::Noise,
            ("end", _) => self.section = Section::Ended,
            _ => return Err(Error::input(format!("`[{words:.40}] {rest:.40}` is not a line of Touchstone 2.0"))),
        }
        Ok(())
    }

    fn ports(&self) -> Result<usize> {
        self.ports.ok_or_else(|| {
            Error::input(
                "the number of ports is not known: end the file's name in .s1p or .s2p, or give [Number of Ports]",
            )
        })
    }

    fn add_references(&mut self, text: &str) -> Result<()> {
        let ports = self.ports()?;
        for word in text.split_whitespace() {
            require!(self.references.len() < ports, "[Reference] needs one resistance for each port");
            self.references.push(resistance(word)?);
        }
        self.section = if self.references.len() < ports { Section::References } else { Section::Network };
        Ok(())
    }

    /// More numbers than any frequency has.
    fn longest_record(&self) -> usize {
        2 * self.most_ports.pow(2) + NOISE_ROW
    }

    /// The numbers of one frequency, with that frequency.
    fn record_length(&self, ports: usize) -> usize {
        1 + if self.shape == Shape::Full { 2 * ports * ports } else { ports * (ports + 1) }
    }

    fn data(&mut self, line: usize, text: &str) -> Result<()> {
        let values: Vec<f64> =
            text.split_whitespace().take(self.longest_record()).map(number).collect::<Result<_>>()?;
        let ports = self.ports()?;
        let length = self.record_length(ports);
        // In version 1 the noise data have no keyword, and start where the frequency falls.
        let falls = self.records.last().is_some_and(|(_, last)| last.len() == length && values[0] <= last[0]);
        if !self.is_version_2 && ports == 2 && falls && values.len() == NOISE_ROW {
            self.section = Section::Noise;
        }
        if self.section == Section::Noise {
            require!(values.len() == NOISE_ROW, "this line follows noise data, but has not their {NOISE_ROW} numbers");
            return Ok(());
        }
        match self.records.last_mut() {
            Some((_, last)) if last.len() < length => last.extend(values),
            _ => self.records.push((line, values)),
        }
        let (start, last) = &self.records[self.records.len() - 1];
        require!(
            last.len() <= length,
            "the frequency that starts on line {start} has too few or too many numbers: with {ports} ports it needs {length}"
        );
        require_room(self.records.len())
    }

    fn finish(mut self, name: &str) -> Result<Network> {
        let (count, mut assumed) = (self.records.len(), Vec::new());
        let ports = if count == 0 { 0 } else { self.ports().map_err(|error| error.at(name))? };
        if let Some((line, last)) = self.records.last() {
            let (length, found) = (self.record_length(ports), last.len());
            require!(
                found == length,
                "{name}:{line}: the file is cut short: this frequency has {found} of its {length} numbers"
            );
        }
        let (stated, blocks) = (self.stated_count.unwrap_or(count), self.impedances.len());
        require!(stated == count, "{name} has {count} frequencies, and its [Number of Frequencies] is {stated}");
        require!(
            blocks == 0 || blocks == count,
            "{name} has {count} frequencies, and {blocks} comments `Port Impedance`"
        );
        if self.options.is_none() {
            assumed.push("the option line, which is missing, is `# GHz S MA R 50`".to_owned());
        }
        if self.is_version_2 && ports == 2 && self.shape == Shape::Full && self.is_by_rows.is_none() {
            assumed.push("S21 comes before S12, since [Two-Port Data Order] is missing".to_owned());
        }
        if blocks > 0 {
            assumed.push(
                "the comments `Port Impedance` give the reference impedances, and not the option line".to_owned(),
            );
        }
        let options = self.options.take().unwrap_or_default();
        if self.references.is_empty() {
            self.references = match options.reference_ohm[..] {
                [] if blocks > 0 && options.parameter == 's' => vec![1.0; ports],
                [all] => vec![all; ports],
                _ => options.reference_ohm.clone(),
            };
        }
        require!(
            count == 0 || self.references.len() == ports,
            "{name}: the option line needs one resistance after its `R`, or one for each port"
        );
        require!(
            count == 0 || ports == 2 || !"gh".contains(options.parameter),
            "{name}: only a two-port has G or H parameters"
        );
        let samples = self.records.iter().enumerate().map(|(k, (line, numbers))| {
            self.sample(&options, numbers, self.impedances.get(k))
                .map_err(|error| error.at(format_args!("{name}:{line}")))
        });
        let entries = (0..ports * ports).map(|k| [k % ports, k / ports]).collect();
        Ok(Network { ports, entries, samples: samples.collect::<Result<_>>()?, assumed })
    }

    fn matrix(&self, options: &Options, numbers: &[f64]) -> Result<Array2<Complex64>> {
        let ports = self.references.len();
        let places = (0..ports * ports).map(|k| [k / ports, k % ports]).filter(|[i, j]| match self.shape {
            Shape::Full => true,
            Shape::Lower => j <= i,
            Shape::Upper => j >= i,
        });
        let (mut matrix, is_by_columns) = (Array2::zeros((ports, ports)), ports == 2 && self.is_by_rows != Some(true));
        for ([i, j], pair) in places.zip(numbers.chunks(2)) {
            let entry = options.form.entry(pair[0], pair[1])?;
            matrix[if is_by_columns { [j, i] } else { [i, j] }] = entry;
            if self.shape != Shape::Full {
                (matrix[[i, j]], matrix[[j, i]]) = (entry, entry);
            }
        }
        Ok(matrix)
    }

    fn sample(&self, options: &Options, numbers: &[f64], comment: Option<&Vec<f64>>) -> Result<Sample> {
        let (frequency_hz, matrix) = (frequency(numbers[0], options.unit_hz)?, self.matrix(options, &numbers[1..])?);
        let (ports, waves) = (self.references.len(), self.waves.unwrap_or(Waves::Travelling));
        let references = match comment {
            Some(numbers) => port_impedances(numbers, ports)?,
            None => self.references.iter().map(Into::into).collect(),
        };
        let of_mode = |mode: &Mode| match *mode {
            Mode::Single(port) => references[port],
            Mode::Differential([port, _]) => 2.0 * references[port],
            Mode::Common([port, _]) => 0.5 * references[port],
        };
        let of_rows = if self.modes.is_empty() { references.clone() } else { self.modes.iter().map(of_mode).collect() };
        let states = match options.parameter {
            's' if self.modes.is_empty() && waves == Waves::Travelling => {
                return Ok(Sample { frequency_hz, scattering: matrix, reference_ohm: Some(references) });
            }
            's' => States::of_scattering(&matrix, &of_rows, waves),
            // Version 1 normalises these to the reference resistance, and version 2 does not.
            other if self.is_version_2 => States::of_immittance(&matrix, other, &vec![1.0; ports]),
            other => States::of_immittance(&matrix, other, &self.references),
        };
        let states = if self.modes.is_empty() { states } else { states.single_ended(&self.modes) };
        Ok(Sample { frequency_hz, scattering: states.scattering(&references)?, reference_ohm: Some(references) })
    }
}

/// A comment holds a complex number for each port, or for terminal data a whole matrix.
fn port_impedances(numbers: &[f64], ports: usize) -> Result<Vec<Complex64>> {
    let values: Vec<Complex64> = numbers.chunks_exact(2).map(|pair| Complex64::new(pair[0], pair[1])).collect();
    require!(
        [2 * ports, 2 * ports * ports].contains(&numbers.len()) && values.iter().all(|value| value.is_finite()),
        "this frequency's `Port Impedance` needs two finite numbers for each port"
    );
    let stride = if values.len() == ports { 1 } else { ports + 1 };
    let own: Vec<Complex64> = values.iter().step_by(stride).copied().collect();
    let least = own.iter().map(|value| value.norm()).fold(f64::INFINITY, f64::min);
    require!(
        values.iter().enumerate().all(|(k, value)| k % stride == 0 || value.norm() <= 1e-6 * least),
        "this frequency's `Port Impedance` couples the terminals: export the data renormalised"
    );
    Ok(own)
}

/// Words such as `d1,2 c1,2 s3`.
fn modes(text: &str, ports: usize) -> Result<Vec<Mode>> {
    let port = |digits: &str| digits.parse::<usize>().ok()?.checked_sub(1).filter(|port| *port < ports);
    let pair = |digits: &str| digits.split_once(',').and_then(|(a, b)| Some([port(a)?, port(b)?]));
    let mode = |word: &str| match word.split_at_checked(1)? {
        ("s", digits) => port(digits).map(Mode::Single),
        ("d", digits) => pair(digits).map(Mode::Differential),
        ("c", digits) => pair(digits).map(Mode::Common),
        _ => None,
    };
    let modes: Vec<Mode> = text.split_whitespace().take(ports + 1).map(mode).collect::<Option<_>>().unwrap_or_default();
    let has_common =
        |[a, b]: [usize; 2]| a != b && (modes.contains(&Mode::Common([a, b])) || modes.contains(&Mode::Common([b, a])));
    let covers = |mode: &Mode, port: usize| match *mode {
        Mode::Single(own) => own == port,
        Mode::Differential(pair) => pair.contains(&port) && has_common(pair),
        Mode::Common(_) => false,
    };
    require!(
        modes.len() == ports && (0..ports).all(|port| modes.iter().filter(|mode| covers(mode, port)).count() == 1),
        "[Mixed-Mode Order] must name each port once: alone as S1, or in a pair as both D1,2 and C1,2"
    );
    Ok(modes)
}
