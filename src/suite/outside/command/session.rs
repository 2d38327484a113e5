//! A solver that is kept alive: one process, which gets a line of JSON for each question and prints one for each answer.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use tempfile::TempDir;
use wait_timeout::ChildExt;

use super::interrupt::Delay;
use super::process::{self, ERRORS, Ending, GRACE, INPUT, LONGEST_OUTPUT, OUTPUT, POLL};
use super::reply::{self, Reply};
use crate::Result;
use crate::io::atomic::cannot_write;
use crate::suite::outside::fields;

/// The process, which is started when it is first needed, and again after it has ended.
#[derive(Default)]
pub(super) struct Session {
    running: Option<Running>,
    /// The names of the outputs so far. An object that has none of them is a line of a log.
    outputs: Vec<&'static str>,
    /// The answers that came without a question, after which any answer may belong to another question.
    surplus: usize,
    has_answered: bool,
    /// Whether it ran out of time before its first answer, as one does that waits for the end of its input.
    is_silent: bool,
}

struct Running {
    child: Child,
    /// A thread writes the questions, so that a solver which does not read them cannot block the run.
    questions: Option<Sender<Vec<u8>>>,
    /// Its standard output and standard error, as far as they have been read.
    streams: [File; 2],
    /// What it has printed after its last answer.
    printed: Vec<u8>,
    answers: usize,
    _logs: TempDir,
    /// This comes last, since a signal may end the program when it is dropped.
    delay: Delay,
}

impl Session {
    /// As [`process::run`]. `outputs` are those that the question is about.
    pub fn ask(
        &mut self,
        words: &[String],
        folder: &Path,
        limit: Duration,
        outputs: &[&'static str],
    ) -> Result<(Ending, Duration)> {
        if self.is_silent {
            return Ok((Ending::TimedOut, Duration::ZERO));
        }
        self.outputs.extend(outputs.iter().filter(|name| !self.outputs.contains(name)).collect::<Vec<_>>());
        let start = Instant::now();
        let mut running = self.running.take().map_or_else(|| Running::start(words), Ok)?;
        self.surplus += running.surplus(&self.outputs);
        let ending = running.ask(folder, start + limit, &self.outputs).map_err(cannot_write(folder))?;
        match ending {
            Ending::Answered => (self.running, self.has_answered) = (Some(running), true),
            // It may have meant to end after its last answer.
            Ending::Exited(status) if status.success() && running.answers > 0 => {
                drop(running);
                return self.ask(words, folder, limit, outputs);
            }
            Ending::TimedOut => self.is_silent = !self.has_answered && running.is_waiting_for_end(&self.outputs),
            _ => {}
        }
        Ok((ending, start.elapsed()))
    }

    /// Ends the process, and gives the number of answers that came without a question.
    pub fn close(&mut self) -> usize {
        let last = self.running.take().map_or(0, |mut running| {
            running.end_input();
            running.surplus(&self.outputs)
        });
        self.surplus + last
    }

    /// Whether the program answers only once its input has ended.
    pub fn is_silent(&self) -> bool {
        self.is_silent
    }
}

impl Running {
    fn start(words: &[String]) -> Result<Self> {
        let (delay, logs) = (Delay::new(), tempfile::tempdir().map_err(cannot_write(&std::env::temp_dir()))?);
        let (mut child, _) = process::spawn(words, logs.path(), Stdio::piped())?;
        let (questions, queue) = mpsc::channel::<Vec<u8>>();
        if let Some(mut input) = child.stdin.take() {
            std::thread::spawn(move || queue.iter().try_for_each(|question| input.write_all(&question)));
        }
        let open = |name| File::open(logs.path().join(name)).map_err(cannot_write(logs.path()));
        let streams = [open(OUTPUT)?, open(ERRORS)?];
        Ok(Self { child, questions: Some(questions), streams, printed: Vec::new(), answers: 0, _logs: logs, delay })
    }

    fn ask(&mut self, folder: &Path, deadline: Instant, outputs: &[&str]) -> io::Result<Ending> {
        let question = fs::read(folder.join(INPUT))?;
        // This fails only if the solver has closed its input, and then it ends or runs out of time.
        let _ = self.questions.as_ref().map(|questions| questions.send(question));
        let (mut pause, mut searched, mut errors) = (Duration::from_micros(50), 0, Vec::new());
        let (ending, length) = loop {
            let status = self.child.try_wait()?;
            (&self.streams[0]).take(LONGEST_OUTPUT + 1).read_to_end(&mut self.printed)?;
            (&self.streams[1]).take(LONGEST_OUTPUT + 1).read_to_end(&mut errors)?;
            if self.printed.len().max(errors.len()) as u64 > LONGEST_OUTPUT {
                break (Ending::TooMuchOutput, self.printed.len().min(LONGEST_OUTPUT as usize));
            }
            let is_whole = |line: &&[u8]| line.ends_with(b"\n") || status.is_some();
            let mut lines = self.printed[searched..].split_inclusive(|byte| *byte == b'\n').take_while(is_whole);
            let is_answered = lines.any(|line| {
                searched += line.len();
                is_answer(line, outputs)
            });
            match status {
                _ if is_answered => break (Ending::Answered, searched),
                Some(status) => break (Ending::Exited(status), self.printed.len()),
                None if self.delay.is_interrupted() => break (Ending::Interrupted, self.printed.len()),
                None if Instant::now() > deadline => break (Ending::TimedOut, self.printed.len()),
                None => std::thread::sleep(pause),
            }
            pause = (pause + pause / 4).min(POLL);
        };
        self.answers += usize::from(matches!(ending, Ending::Answered));
        fs::write(folder.join(OUTPUT), self.printed.drain(..length).as_slice())?;
        fs::write(folder.join(ERRORS), &errors[..errors.len().min(LONGEST_OUTPUT as usize)])?;
        Ok(ending)
    }

    /// Drops the whole lines that were printed since the last answer, and counts the answers among them.
    fn surplus(&mut self, outputs: &[&str]) -> usize {
        let _ = (&self.streams[0]).take(LONGEST_OUTPUT).read_to_end(&mut self.printed);
        let whole = self.printed.iter().rposition(|byte| *byte == b'\n').map_or(0, |last| last + 1);
        let dropped: Vec<u8> = self.printed.drain(..whole).collect();
        dropped.split(|byte| *byte == b'\n').filter(|line| is_answer(line, outputs)).count()
    }

    fn end_input(&mut self) {
        self.questions = None;
        let _ = self.child.wait_timeout(2 * GRACE);
    }

    fn is_waiting_for_end(&mut self, outputs: &[&str]) -> bool {
        self.end_input();
        self.surplus(outputs) > 0
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        process::end(&mut self.child, GRACE);
    }
}

fn is_answer(line: &[u8], outputs: &[&str]) -> bool {
    let line = String::from_utf8_lossy(line);
    match reply::read(&line) {
        Reply::Outputs(given) => {
            let is_output = |name: &String| name == "error" || name == fields::KEY || outputs.contains(&name.as_str());
            given.is_empty() || line.contains("\"outputs\"") || given.keys().any(is_output)
        }
        Reply::Unsupported(_) | Reply::Unreadable(_) => true,
        Reply::Nothing => false,
    }
}
