//! Wall time and peak memory of whole commands: all of `verify`, and the readers at a usual size and at ten times that.
//!
//! Words on the command line choose the rows whose names contain one of them.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// Makes the contents of the file `input`.
type Maker = Box<dyn Fn() -> String>;

fn main() -> std::io::Result<()> {
    let mut rows: Vec<(String, &str, Maker)> = vec![("verify".to_owned(), "verify", Box::new(String::new))];
    for samples in [1_000_000, 10_000_000] {
        let command = "solve current-spectrum recording=input";
        rows.push((format!("reader/{samples}-samples"), command, Box::new(move || recording(samples))));
    }
    for lines in [50_000, 500_000] {
        rows.push((format!("reader/{lines}-results"), "check slit-coax input", Box::new(move || results(lines))));
    }
    for cells in [100, 316] {
        let command = "solve line-impedance mesh=input element_order=2";
        rows.push((format!("reader/{}-triangles", 2 * cells * cells), command, Box::new(move || mesh(cells))));
    }

    for side in [26, 56] {
        let command = "check slab-decay input --field potential_wb_per_m=u --set time_s=0 --tolerance 1%";
        rows.push((format!("field/{}-tetrahedra", 6 * side * side * side), command, Box::new(move || field(side))));
    }

    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, command, make) in
        rows.iter().filter(|row| words.is_empty() || words.iter().any(|word| row.0.contains(word)))
    {
        let folder = tempfile::tempdir()?;
        std::fs::write(folder.path().join("input"), make())?;
        let (seconds, megabytes) = measure(command, folder.path())?;
        println!("{name:<28} {seconds:>7.2} s {megabytes:>6.0} MB");
    }
    Ok(())
}

fn measure(arguments: &str, folder: &Path) -> std::io::Result<(f64, f64)> {
    // On Linux a child inherits this process's peak, which writing 5 here resets: see proc(5).
    std::fs::write("/proc/self/clear_refs", "5").ok();
    let start = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_fieldproof"));
    let process = command.args(arguments.split(' ')).current_dir(folder).stdout(Stdio::null()).spawn()?.id();
    // SAFETY: rusage is plain numbers, for which zero is valid.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers are to live values, and the process is this one's child.
    let waited = unsafe { libc::wait4(process as libc::pid_t, &raw mut status, 0, &raw mut usage) };
    assert!(waited > 0 && status == 0, "fieldproof {arguments} failed");
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Ok((start.elapsed().as_secs_f64(), usage.ru_maxrss as f64 * unit / 1e6))
}

fn lines(first: &str, count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).fold(format!("{first}\n"), |mut text, k| {
        writeln!(text, "{}", line(k)).unwrap();
        text
    })
}

fn recording(samples: usize) -> String {
    lines("time (s),current (A)", samples, |k| format!("{:.5},{:.6}", k as f64 * 1e-5, (k as f64 * 3.141e-3).sin()))
}

/// The 76 points of the coax's table, among many that it does not have.
fn results(count: usize) -> String {
    lines("b_over_a,half_slit_deg,value", count, |k| {
        let mut input = fieldproof::models::slit_coax::Input::default();
        input.wave_impedance_ohm = 120.0 * std::f64::consts::PI;
        (input.b_over_a, input.half_slit_deg) = ((2 + k / 19) as f64, (10 * (k % 19)).saturating_sub(5) as f64);
        let value =
            if k < 76 { fieldproof::models::slit_coax::solve(&input).unwrap().output.impedance_ohm } else { 1.5 };
        format!("{},{},{value}", input.b_over_a, input.half_slit_deg)
    })
}

/// A square of `cells` by `cells`, between two plates, in Gmsh's format 2.2.
fn mesh(cells: usize) -> String {
    let (side, triangles) = (cells + 1, 2 * cells * cells);
    let nodes = lines(&(side * side).to_string(), side * side, |k| format!("{} {} {} 0", k + 1, k % side, k / side));
    let elements =
        lines(&(triangles + 2 * cells).to_string(), triangles + 2 * cells, |k| match k.checked_sub(triangles) {
            None => {
                let corner = 1 + k / 2 % cells + k / 2 / cells * side;
                format!("{} 2 1 1 {corner} {} {}", k + 1, corner + side + 1, corner + if k % 2 == 0 { 1 } else { side })
            }
            Some(edge) => {
                let start = 1 + edge % cells + edge / cells * cells * side;
                format!("{} 1 1 {} {start} {}", k + 1, 2 + edge / cells, start + 1)
            }
        });
    format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes}$EndNodes\n$Elements\n{elements}$EndElements\n")
}

/// Half a sine across the slab of `slab-decay`, on `side`³ cubes of six tetrahedra each, as text.
fn field(side: usize) -> String {
    let (n, cells) = (side + 1, 6 * side * side * side);
    let array = |name: &str, count: usize, line: &dyn Fn(usize) -> String| {
        let width = if name == "Points" { 3 } else { 1 };
        let tag = format!(r#"<DataArray type="Float64" Name="{name}" NumberOfComponents="{width}" format="ascii">"#);
        lines(&tag, count, line) + "</DataArray>"
    };
    let part = |k: usize| (k % n) as f64 / side as f64;
    let corners = |k: usize| {
        let (cube, [a, b]) = (k / 6, [[1, n], [1, n * n], [n, 1], [n, n * n], [n * n, 1], [n * n, n]][k % 6]);
        let first = cube % side + n * (cube / side % side + n * (cube / side / side));
        format!("{first} {} {} {}", first + a, first + a + b, first + 1 + n + n * n)
    };
    format!(
        r#"<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{cells}">
        <Points>{}</Points><Cells>{}{}{}</Cells><PointData>{}</PointData></Piece></UnstructuredGrid></VTKFile>"#,
        n * n * n,
        array("Points", n * n * n, &|k| format!(
            "{} {} {}",
            0.02 * part(k),
            0.005 * part(k / n),
            0.005 * part(k / n / n)
        )),
        array("connectivity", cells, &corners),
        array("offsets", cells, &|k| (4 * k + 4).to_string()),
        array("types", cells, &|_| "10".to_owned()),
        array("u", n * n * n, &|k| (std::f64::consts::PI * part(k)).sin().to_string()),
    )
}
