//! What the user says on the command line about the columns of a file of results.

/// The options that name columns, and that stand in for missing ones.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Named {
    /// The column that holds the results, where that is not clear
    #[arg(long, value_name = "NAME")]
    pub column: Option<String>,
    /// The column that holds the mesh size, if it is not called h or mesh_size
    #[arg(long, value_name = "NAME")]
    pub size_column: Option<String>,
    /// Read a column, given by its heading or number, as this input or output, such as "alpha=half_slit (rad)"; may be
    /// repeated
    #[arg(long, value_name = "COLUMN=NAME", value_parser = assignment)]
    pub map: Vec<(String, String)>,
    /// An input that is the same in every row and has no column, such as b_over_a=2; may be repeated
    #[arg(long, value_name = "INPUT=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// The part of complex results to judge [default: the real part, if the imaginary part is small]
    #[arg(id = "complex_part", long = "part", value_name = "PART")]
    pub part: Option<Part>,
}

/// A real number that is taken from a complex one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Part {
    #[value(alias = "re")]
    Real,
    #[value(alias = "im", alias = "imag")]
    Imaginary,
    #[value(alias = "abs", alias = "mag")]
    Magnitude,
}

/// A heading may hold `=` itself, so the last one counts.
pub(crate) fn assignment(text: &str) -> Result<(String, String), String> {
    let sides = text.rsplit_once('=').map(|(left, right)| (left.trim().to_owned(), right.trim().to_owned()));
    sides
        .filter(|(left, right)| !left.is_empty() && !right.is_empty())
        .ok_or_else(|| "expected a word on each side of `=`".into())
}
