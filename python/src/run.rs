//! Runs a call of the library on a thread of its own, so that the caller's can see Ctrl-C and show progress.

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use teamcheck::api::{Answer, Context, Error, Event, Status};

use crate::convert::value_error;
use crate::problem::Function;

pyo3::create_exception!(teamcheck, NoAnswer, PyRuntimeError, "The question was well put, and has no answer.");

/// The text, the JSON, the files that were kept in memory, and the last exception that a candidate raised.
pub type Reply = (String, String, Vec<(String, String)>, Option<PyErr>);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Outputs<'py> {
    out: Option<PathBuf>,
    html: Option<PathBuf>,
    svg: Option<PathBuf>,
    latex: Option<PathBuf>,
    lean: Option<PathBuf>,
    explain: bool,
    /// Called with a note and true, or often with the latest progress and false.
    listener: Bound<'py, PyAny>,
}

enum Message<T> {
    Progress(String),
    Note(String),
    Done(Result<T, Error>),
}

pub fn raised(error: Error) -> PyErr {
    if error.status() == Status::BadInput { value_error(error) } else { NoAnswer::new_err(error.to_string()) }
}

impl Outputs<'_> {
    pub fn run<T: Send + 'static>(
        self,
        work: impl FnOnce(&Context) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        const STACK: usize = 16 << 20;
        const TICK: Duration = Duration::from_millis(50);
        let ((sender, receiver), py) = (channel(), self.listener.py());
        let (events, receiver) = (sender.clone(), Mutex::new(receiver));
        let context = self.out.map_or(Context::new().save_in_memory(), |out| Context::new().save_in(out));
        let context = context.html(self.html).svg(self.svg).latex(self.latex).lean(self.lean).explain(self.explain);
        let watched = context.clone().watch(move |event| match event {
            Event::Progress(message) => drop(events.send(Message::Progress(message.into()))),
            Event::Note(note) => drop(events.send(Message::Note(note.into()))),
            _ => {}
        });
        let worker = std::thread::Builder::new().stack_size(STACK);
        let worker = worker.spawn(move || drop(sender.send(Message::Done(work(&watched)))))?;
        let wait = || {
            py.detach(|| receiver.lock().map_or(Err(RecvTimeoutError::Disconnected), |inbox| inbox.recv_timeout(TICK)))
        };
        let mut latest = String::new();
        let mut listen = || loop {
            match wait() {
                Ok(Message::Done(result)) => return result.map_err(raised),
                Ok(Message::Note(note)) => drop(self.listener.call1((note, true))?),
                Ok(Message::Progress(message)) => latest = message,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("teamcheck panicked")),
            }
            self.listener.call1((&latest, false))?;
            py.check_signals()?;
        };
        let (result, start) = (listen(), Instant::now());
        context.stop();
        // A user's function may be stuck, and its thread is then left behind.
        while !worker.is_finished() && start.elapsed() < 4 * TICK {
            py.detach(|| std::thread::sleep(Duration::from_micros(50)));
        }
        if worker.is_finished() {
            py.detach(|| drop(worker.join()));
        }
        result
    }
}

pub fn reply<T>(
    outputs: Outputs,
    function: Option<Function>,
    call: impl FnOnce(&Context) -> Result<Answer<T>, Error> + Send + 'static,
) -> PyResult<Reply> {
    let converted =
        |context: &Context| call(context).map(|answer| (answer.to_string(), answer.to_json(), context.take_files()));
    let (text, json, files) = outputs.run(converted)?;
    Ok((text, json, files, function.and_then(|function| function.raised())))
}
