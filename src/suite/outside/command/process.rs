//! Starts a solver's program with no shell, holds it to its limits, and ends whatever it started.
//!
//! Its input and output are files. A pipe would stay open for as long as any process that inherited it.

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

use super::interrupt::Delay;
use crate::error::ErrorExt;
use crate::io::atomic::cannot_write;
use crate::{Error, Result};

pub(super) const INPUT: &str = "input.json";
pub(super) const OUTPUT: &str = "stdout.txt";
pub(super) const ERRORS: &str = "stderr.txt";
/// In bytes, on each of the two streams.
pub(super) const LONGEST_OUTPUT: u64 = 16_000_000;
/// How often the limits are looked at.
pub(super) const POLL: Duration = Duration::from_millis(20);
/// How long a solver has to clean up after it is asked to end.
pub(super) const GRACE: Duration = Duration::from_secs(1);

pub(super) enum Ending {
    /// A solver that is kept alive has answered.
    Answered,
    Exited(ExitStatus),
    TimedOut,
    TooMuchOutput,
    Interrupted,
}

/// Runs `words` on the [`INPUT`] in `folder`, and leaves its [`OUTPUT`] and [`ERRORS`] there.
///
/// Gives its ending and its wall time. An error is no verdict on the solver: it could not be run at all.
pub(super) fn run(words: &[String], folder: &Path, limit: Duration, delay: &Delay) -> Result<(Ending, Duration)> {
    let start = Instant::now();
    let (mut child, streams) =
        spawn(words, folder, File::open(folder.join(INPUT)).map_err(cannot_write(folder))?.into())?;
    let is_too_long = |stream: &File| stream.metadata().is_ok_and(|file| file.len() > LONGEST_OUTPUT);
    let ending = loop {
        match child.wait_timeout(POLL) {
            Err(cause) => break Err(cannot_start(words, &cause)),
            _ if streams.iter().any(is_too_long) => break Ok(Ending::TooMuchOutput),
            Ok(Some(status)) => break Ok(Ending::Exited(status)),
            _ if delay.is_interrupted() => break Ok(Ending::Interrupted),
            _ if start.elapsed() > limit => break Ok(Ending::TimedOut),
            Ok(None) => {}
        }
    };
    let time = start.elapsed();
    end(&mut child, if matches!(ending, Ok(Ending::TooMuchOutput)) { Duration::ZERO } else { GRACE });
    for stream in streams.iter().filter(|stream| is_too_long(stream)) {
        stream.set_len(LONGEST_OUTPUT).map_err(cannot_write(folder))?;
    }
    Ok((ending?, time))
}

/// Starts the program. Also gives the two files in `folder` that it will write.
pub(super) fn spawn(words: &[String], folder: &Path, input: Stdio) -> Result<(Child, [File; 2])> {
    let mut command = Command::new(&words[0]);
    let mut connect = || -> io::Result<[File; 2]> {
        let create = |name| File::options().create_new(true).append(true).open(folder.join(name));
        let (output, errors) = (create(OUTPUT)?, create(ERRORS)?);
        command.stdout(output.try_clone()?).stderr(errors.try_clone()?);
        Ok([output, errors])
    };
    let streams = connect().map_err(cannot_write(folder))?;
    isolate(command.args(&words[1..]).stdin(input));
    Ok((command.spawn().map_err(|cause| cannot_start(words, &cause))?, streams))
}

fn cannot_start(words: &[String], cause: &io::Error) -> Error {
    Error::input(format!("--solver: cannot start `{}`: {cause}", words[0])).coded("cannot-start")
}

/// Gives the solver a process group, so that whatever it starts can be ended with it.
fn isolate(command: &mut Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    // SIGKILL cannot be caught, so then the system tells the solver that this program has ended.
    #[cfg(target_os = "linux")]
    // SAFETY: prctl allocates nothing and takes no lock, so it may be called between fork and exec.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGTERM);
            Ok(())
        });
    }
}

/// Asks the solver's process group to end, and kills it once the solver has ended or `grace` has passed.
pub(super) fn end(child: &mut Child, grace: Duration) {
    #[cfg(unix)]
    if let Ok(group) = libc::pid_t::try_from(child.id()) {
        // SAFETY: killpg takes no pointer, and the group is the one that `isolate` made.
        let signal = |signal| unsafe { libc::killpg(group, signal) };
        signal(libc::SIGTERM);
        let _ = child.wait_timeout(grace);
        signal(libc::SIGKILL);
    }
    // Both fail only if the solver has ended already.
    let _ = (child.kill(), child.wait());
}
