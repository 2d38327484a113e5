//! Asks a solver's program the questions of one run, and keeps each call so that an interrupted run can go on.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::SolverCommand;
use super::interrupt::Delay;
use super::process::{self, ERRORS, Ending, INPUT, LONGEST_OUTPUT, OUTPUT};
use super::reply::{self, Reply};
use super::session::Session;
use crate::error::{ErrorExt, require};
use crate::interface::{Record, Value, Values};
use crate::io::atomic::{self, cannot_write};
use crate::io::inputs::values_to_json;
use crate::io::stored::folder::copy_files;
use crate::io::stored::{self, digest};
use crate::suite::case::Case;
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::judge::UNSUPPORTED;
use crate::suite::outside::assess::{Assessment, run_solver};
use crate::suite::outside::conventions::Conventions;
use crate::suite::outside::export;
use crate::suite::outside::fields::{Answers, without_fields};
use crate::suite::refinement::{self, Rung};
use crate::suite::runs::{Request, Run};
use crate::suite::timing::{Call, mean_unknowns};
use crate::{Error, Result};

/// In a run's folder, this one holds a folder for each case, with the case's export and a folder for each call.
pub(crate) const FOLDER: &str = "calls";
/// The calls lie here until the run has been stored.
const UNFINISHED: &str = "unfinished-calls";
const FORMAT: u32 = 1;

pub(crate) struct Calls<'c> {
    command: &'c SolverCommand,
    conventions: Conventions,
    session: Option<Mutex<Session>>,
    /// The run's folder, as an absolute path.
    out: PathBuf,
    /// The exported files, by their paths inside `out`.
    exports: Vec<(String, Vec<u8>)>,
    made: Mutex<Vec<Call>>,
    resumed: AtomicUsize,
    /// A program that cannot be run at all is bad usage, and no verdict on a solver.
    obstacle: OnceLock<Error>,
}

/// What all questions about one case share.
struct Topic<'c> {
    case: &'c Case,
    export: PathBuf,
    /// Covers the solver and the export.
    fingerprint: String,
    /// The level of `--refine` at which they are asked.
    mesh_scale: Option<f64>,
}

/// Marks a call that has ended well.
#[derive(Serialize, Deserialize)]
struct Receipt {
    format: u32,
    fingerprint: String,
    seconds: f64,
}

impl<'c> Calls<'c> {
    pub fn new(command: &'c SolverCommand, conventions: Conventions, out: &Path) -> Result<Self> {
        let (out, exports) = (out.canonicalize().map_err(cannot_write(out))?, Vec::new());
        let session = command.is_kept_alive.then(Mutex::default);
        Ok(Self {
            command,
            conventions,
            session,
            out,
            exports,
            made: Mutex::default(),
            resumed: 0.into(),
            obstacle: OnceLock::new(),
        })
    }

    /// Exports the case, has the solver answer what is demanded, and judges the answers.
    pub fn assess(&mut self, prepared: &Prepared, demands: &Demands) -> Result<Assessment> {
        let (files, folder) = (export::files(prepared)?, format!("{FOLDER}/{}/export", prepared.case.name));
        let solver = self.command.fingerprint();
        let fingerprint = digest(files.values().map(Vec::as_slice).chain([solver.as_bytes()]));
        let mut topic = Topic { case: prepared.case, export: self.out.join(&folder), fingerprint, mesh_scale: None };
        for (file, contents) in files {
            atomic::write(&topic.export.join(&file), &contents)?;
            self.exports.push((format!("{folder}/{file}"), contents));
        }
        let (mut rungs, mut finest) = (Vec::new(), None);
        for &scale in &self.command.mesh_scales {
            topic.mesh_scale = Some(scale);
            let Assessment { outcomes, diagnoses } = self.assess_once(&topic, prepared, demands)?;
            let made = self.made();
            let own = made.iter().filter(|call| call.case == topic.case.name && call.mesh_scale == Some(scale));
            rungs.push(Rung { scale, unknowns: mean_unknowns(own), outcomes });
            finest = Some(diagnoses);
        }
        match finest {
            Some(diagnoses) => Ok(Assessment { outcomes: refinement::joined(rungs), diagnoses }),
            None => self.assess_once(&topic, prepared, demands),
        }
    }

    fn assess_once(&self, topic: &Topic, prepared: &Prepared, demands: &Demands) -> Result<Assessment> {
        let answers = Answers::default();
        let ask = |request: &Request| {
            let run = self.ask(topic, request);
            let folder = self.out.join(UNFINISHED).join(topic.name_of(request));
            answers.record(&topic.case.posed(request.inputs.clone()), &run, &folder);
            run
        };
        let tables = without_fields(prepared.case, demands).map(|demands| run_solver(prepared, &demands, &ask));
        let mut assessment = tables.transpose()?.unwrap_or_default();
        let anew = |request: &Request| {
            self.forget(&topic.name_of(request));
            ask(request)
        };
        let fields = answers.assess(prepared, demands, self.conventions, &anew)?;
        require!(!super::is_interrupted(), "the run was interrupted");
        assessment.outcomes.extend(fields.outcomes);
        assessment.diagnoses.extend(fields.diagnoses);
        self.obstacle.get().cloned().map_or(Ok(assessment), Err)
    }

    /// Has the call of this name made again when it is next asked for.
    fn forget(&self, name: &str) {
        let _ = fs::remove_file(receipt_path(&self.out.join(UNFINISHED).join(name)));
        self.made.lock().unwrap_or_else(PoisonError::into_inner).retain(|call| !call.folder.ends_with(name));
    }

    fn ask(&self, topic: &Topic, request: &Request) -> Result<Run> {
        let (inputs, name) = (values_to_json(&request.inputs), topic.name_of(request));
        let folder = self.out.join(UNFINISHED).join(&name);
        let (outputs, seconds) = match finished(&folder, topic) {
            Some((outputs, seconds)) => {
                self.resumed.fetch_add(1, Ordering::Relaxed);
                (outputs, seconds)
            }
            None => self.call(&folder, topic, request).map_err(|error| self.obstacle.get_or_init(|| error).clone())?,
        };
        let (case, error) =
            (topic.case.name.clone(), outputs.as_ref().err().filter(|e| e.code() != UNSUPPORTED).map(Error::to_string));
        let unknowns = outputs.as_ref().ok().and_then(|outputs| outputs.get(reply::UNKNOWNS)?.numbers().pop());
        let (mesh_scale, unknowns) = (topic.mesh_scale, unknowns.filter(|count| *count >= 1.0 && count.is_finite()));
        let call = Call { case, folder: format!("{FOLDER}/{name}"), inputs, mesh_scale, unknowns, seconds, error };
        self.made.lock().unwrap_or_else(PoisonError::into_inner).push(call);
        let mut outputs = outputs?;
        for entry in (request.model.outputs)() {
            // A plane model may leave `_per_m` out of the name of what it gives for its whole depth.
            let whole = entry.name.strip_suffix("_per_m").filter(|_| self.conventions.depth.is_some());
            if let Some(value) = outputs.get(entry.name).or_else(|| outputs.get(whole?)) {
                outputs.insert(entry.name.to_owned(), self.conventions.converted(topic.case, &entry, value));
            }
        }
        Ok(Run { inputs: request.inputs.clone(), outputs, record: Record::default() })
    }

    /// Gives the outputs or the solver's failure, and the seconds that it took.
    fn call(&self, folder: &Path, topic: &Topic, request: &Request) -> Result<(Result<Values>, f64)> {
        let delay = Delay::new();
        if delay.is_interrupted() {
            return Err(Error::input("the run was interrupted"));
        }
        let _ = (fs::remove_file(receipt_path(folder)), fs::remove_dir_all(folder));
        let question = format!("{}\n", topic.question(request, folder));
        fs::create_dir_all(folder)
            .and_then(|()| fs::write(folder.join(INPUT), question))
            .map_err(cannot_write(folder))?;
        let SolverCommand { words, time_limit, .. } = self.command;
        let mut session = self.session.as_ref().map(|session| session.lock().unwrap_or_else(PoisonError::into_inner));
        let (ending, time) = match &mut session {
            Some(session) => {
                let names = (request.model.outputs)().into_iter().map(|entry| entry.name);
                let names: Vec<&str> = names.flat_map(|name| [name, name.trim_end_matches("_per_m")]).collect();
                session.ask(words, folder, *time_limit, &names)?
            }
            None => process::run(words, folder, *time_limit, &delay)?,
        };
        let has_ended_well =
            matches!(ending, Ending::Answered) || matches!(ending, Ending::Exited(status) if status.success());
        let reply = if has_ended_well { reply::read(&text_of(folder, OUTPUT)) } else { Reply::Nothing };
        let cause = match ending {
            _ if matches!(reply, Reply::Outputs(_) | Reply::Unsupported(_)) => {
                let receipt = Receipt { format: FORMAT, fingerprint: topic.fingerprint.clone(), seconds: time.as_secs_f64() };
                fs::write(receipt_path(folder), json!(receipt).to_string()).map_err(cannot_write(folder))?;
                return Ok((outputs_of(reply), receipt.seconds));
            }
            _ if let Reply::Unreadable(line) = &reply => format!("printed a last answer that is no valid JSON: {line}"),
            Ending::TimedOut if session.is_some_and(|session| session.is_silent()) => {
                "answers only once its input has ended. With --keep-alive it must answer each line, and flush its output".to_owned()
            }
            Ending::Answered => "printed no JSON object".to_owned(),
            Ending::Exited(_) if has_ended_well => {
                format!("printed no JSON object: {}", reply::telling_line(&log_of(folder, [OUTPUT, ERRORS])))
            }
            Ending::Exited(status) => {
                format!("ended with {status}: {}", reply::telling_line(&log_of(folder, [ERRORS, OUTPUT])))
            }
            Ending::TimedOut => format!("timed out after {} s (--timeout)", time_limit.as_secs_f64()),
            Ending::TooMuchOutput => format!("printed more than {LONGEST_OUTPUT} bytes"),
            Ending::Interrupted => "was interrupted".to_owned(),
        };
        Ok((Err(Error::numerical(format!("the solver {cause}"))), time.as_secs_f64()))
    }

    /// Ends a solver that was kept alive. Gives the reason, if its answers cannot be trusted.
    pub fn close(&self) -> Option<String> {
        let surplus = self.session.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner).close();
        let cause =
            "so its answers may belong to other questions. With --keep-alive, print one answer for each question";
        (surplus > 0).then(|| format!("the solver printed {surplus} more answers than it was asked for, {cause}"))
    }

    /// The calls so far, in an order that does not depend on the threads.
    pub fn made(&self) -> Vec<Call> {
        let mut calls = self.made.lock().unwrap_or_else(PoisonError::into_inner).clone();
        calls.sort_by(|a, b| a.folder.cmp(&b.folder));
        calls
    }

    /// How many of them an interrupted run had finished.
    pub fn resumed(&self) -> usize {
        self.resumed.load(Ordering::Relaxed)
    }

    /// The end of what a call printed: on standard error, or if there is nothing there, on standard output.
    pub fn last_lines(&self, call: &Call) -> Vec<String> {
        reply::last_lines(&log_of(&self.unfinished_folder(call), [ERRORS, OUTPUT]))
    }

    /// Writes the exports and the files of each call into a run's `folder`.
    pub fn store(&self, folder: &Path) -> Result<()> {
        self.exports.iter().try_for_each(|(file, contents)| atomic::write(&folder.join(file), contents))?;
        self.made().iter().try_for_each(|call| copy_files(&self.unfinished_folder(call), &folder.join(&call.folder)))
    }

    /// Once the run has been stored, the next one calls the solver anew.
    pub fn finish(self) -> Result<()> {
        let folder = self.out.join(UNFINISHED);
        let removed = if folder.exists() { fs::remove_dir_all(&folder) } else { Ok(()) };
        removed.map_err(|cause| Error::input(format!("cannot remove {}: {cause}", folder.display())))
    }

    fn unfinished_folder(&self, call: &Call) -> PathBuf {
        self.out.join(call.folder.replacen(FOLDER, UNFINISHED, 1))
    }
}

/// A signal ends the program without this being run, so only the calls of a run that was interrupted are used again.
impl Drop for Calls<'_> {
    fn drop(&mut self) {
        for call in self.made() {
            let _ = fs::remove_file(receipt_path(&self.unfinished_folder(&call)));
        }
    }
}

impl Topic<'_> {
    /// The path of a call's folder among those of the run.
    fn name_of(&self, request: &Request) -> String {
        let asked =
            [values_to_json(&request.inputs).to_string()].into_iter().chain(self.mesh_scale.map(|it| it.to_string()));
        format!("{}/{}", self.case.name, &digest(asked)[..12])
    }

    fn question(&self, request: &Request, folder: &Path) -> serde_json::Value {
        let posed = self.case.posed(request.inputs.clone());
        let inputs = posed.iter().map(|(name, value)| (name.clone(), self.with_exported_paths(value)));
        let mut question = json!({
            "format": 1,
            "model": request.model.name,
            "case": self.case.name,
            "export": self.export.display().to_string(),
            "folder": folder.display().to_string(),
            "inputs": values_to_json(&inputs.collect()),
        });
        if let Some(scale) = self.mesh_scale {
            question["mesh_scale"] = scale.into();
        }
        question
    }

    /// An input that is one of the case's files becomes the absolute path of its exported copy.
    fn with_exported_paths(&self, value: &Value) -> Value {
        let is_listed = |file: &String| self.case.problem.as_ref().is_some_and(|problem| problem.files.contains(file));
        let file = match value {
            Value::List(items) => {
                return Value::List(items.iter().map(|item| self.with_exported_paths(item)).collect());
            }
            Value::Text(text) => Some(text.clone()).filter(is_listed),
            _ => export::file_of(self.case, value),
        };
        file.map_or_else(|| value.clone(), |file| Value::Text(self.export.join(file).display().to_string()))
    }
}

/// The outputs and the seconds of the same call by the same solver, if an interrupted run finished it.
fn finished(folder: &Path, topic: &Topic) -> Option<(Result<Values>, f64)> {
    let receipt: Receipt = stored::read(&receipt_path(folder), FORMAT).ok()?;
    let reply = (receipt.fingerprint == topic.fingerprint).then(|| reply::read(&text_of(folder, OUTPUT)))?;
    matches!(reply, Reply::Outputs(_) | Reply::Unsupported(_)).then(|| (outputs_of(reply), receipt.seconds))
}

fn outputs_of(reply: Reply) -> Result<Values> {
    match reply {
        Reply::Outputs(outputs) => Ok(outputs),
        Reply::Unsupported(why) => {
            Err(Error::numerical(format!("the solver does not support this: {why}")).coded(UNSUPPORTED))
        }
        Reply::Unreadable(_) | Reply::Nothing => Err(Error::numerical("the solver gave no answer")),
    }
}

fn receipt_path(folder: &Path) -> PathBuf {
    folder.with_added_extension("json")
}

fn text_of(folder: &Path, stream: &str) -> String {
    String::from_utf8_lossy(&fs::read(folder.join(stream)).unwrap_or_default()).into_owned()
}

/// The first of two streams on which something was printed.
fn log_of(folder: &Path, streams: [&str; 2]) -> String {
    streams.into_iter().map(|stream| text_of(folder, stream)).find(|text| !text.trim().is_empty()).unwrap_or_default()
}
