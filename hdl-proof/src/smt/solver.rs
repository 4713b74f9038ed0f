//! A solver in another process. Threads do the reading and the writing, so that neither can outlast the deadline.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, ErrorKind, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use hdl_core::ir::Constant;
use hdl_core::report::{Diagnostic, Error};
use num_bigint::BigUint;

use crate::options::ProofOptions;

/// Why a search ends without an answer.
pub enum Halt {
    /// What the solver did instead of answering.
    Unknown(String),
    Error(Error),
}

pub type Outcome<T> = Result<T, Halt>;

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

/// Which solver to use, and when its time began to count.
#[derive(Clone, Copy)]
pub struct Budget<'a> {
    pub options: &'a ProofOptions,
    pub began: Instant,
}

pub struct Solver {
    name: String,
    process: Child,
    /// Commands that go out with the next question.
    pub script: String,
    questions: Sender<String>,
    lines: Receiver<String>,
    began: Instant,
    timeout: Duration,
}

impl Solver {
    pub fn start(Budget { options, began }: Budget<'_>) -> Result<Self, Diagnostic> {
        let (name, stem) = (options.solver.display().to_string(), options.solver.file_stem().unwrap_or_default());
        let usual: &[&str] = match stem.to_str() {
            Some("z3") => &["-smt2", "-in"],
            Some("cvc5") => &["--lang=smt2", "--incremental"],
            _ => &[],
        };
        let arguments = options.solver_arguments.clone().unwrap_or_else(|| usual.iter().map(OsString::from).collect());
        let process =
            Command::new(&options.solver).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = process.map_err(|why| match why.kind() {
            ErrorKind::NotFound => Diagnostic::error(format!("a proof needs the solver `{name}`, which was not found"))
                .help(
                    "install z3 (`apt-get install z3`, `brew install z3`), or name another with `ProofOptions::solver`",
                ),
            _ => Diagnostic::error(format!("cannot run the solver `{name}`: {why}")),
        })?;
        let (mut input, output) = process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        let ((questions, to_write), (read, lines)) = (mpsc::channel::<String>(), mpsc::channel());
        thread::spawn(move || to_write.iter().try_for_each(|text| input.write_all(text.as_bytes())));
        thread::spawn(move || BufReader::new(output).lines().map_while(Result::ok).try_for_each(|it| read.send(it)));
        Ok(Self { name, process, script: String::new(), questions, lines, began, timeout: options.timeout })
    }

    /// A complaint about any command of the script comes before the answer, and so is taken for it and refused.
    fn ask(&mut self, question: &str) -> Outcome<String> {
        _ = self.questions.send(std::mem::take(&mut self.script) + question + "\n");
        let (mut answer, mut depth) = (String::new(), 0);
        while answer.trim().is_empty() || (depth > 0 && !answer.starts_with("(error")) {
            let left = self.timeout.checked_sub(self.began.elapsed()).ok_or(RecvTimeoutError::Timeout);
            let line = left.and_then(|left| self.lines.recv_timeout(left)).map_err(|why| match why {
                RecvTimeoutError::Timeout => Halt::Unknown(format!("did not finish in {:?}", self.timeout)),
                RecvTimeoutError::Disconnected => self.fault("ended without an answer".into()),
            })?;
            depth += line.matches('(').count() as isize - line.matches(')').count() as isize;
            answer.extend([&line, "\n"]);
        }
        Ok(answer.trim().into())
    }

    fn fault(&self, what: String) -> Halt {
        let help =
            "it must answer SMT-LIB on its standard input, query by query; `ProofOptions::solver_arguments` may help";
        Diagnostic::error(format!("the solver `{}` {what}", self.name)).help(help).into()
    }

    fn unexpected(&self, answer: &str) -> Halt {
        self.fault(format!("answered `{}`", String::from_iter(answer.chars().take(200))))
    }

    /// Whether all that has been asserted can hold together with these Boolean constants.
    pub fn is_satisfiable(&mut self, literals: &[&str]) -> Outcome<bool> {
        match &*self.ask(&format!("(check-sat-assuming ({}))", literals.join(" ")))? {
            "sat" => Ok(true),
            "unsat" => Ok(false),
            "unknown" | "timeout" => Err(Halt::Unknown("gave up".into())),
            other => Err(self.unexpected(other)),
        }
    }

    /// The values of bit-vector terms in the solution that was just found.
    pub fn values(&mut self, terms: &[String]) -> Outcome<Vec<Constant>> {
        if terms.is_empty() {
            return Ok(Vec::new());
        }
        let answer = self.ask(&format!("(get-value ({}))", terms.join(" ")))?;
        parse_values(&answer).filter(|values| values.len() == terms.len()).ok_or_else(|| self.unexpected(&answer))
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// `((term value) …)`. A solver may spell the term anew, so the value is the last number of each pair.
fn parse_values(answer: &str) -> Option<Vec<Constant>> {
    let (mut values, mut last, mut depth) = (Vec::new(), None, 0);
    for token in answer.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
        match (token, token.split_at_checked(2)) {
            ("(", _) => depth += 1,
            (")", _) => {
                depth -= 1;
                if depth == 1 {
                    values.push(Constant::from_biguint(&last.take()?));
                }
            }
            (_, Some(("#b", digits))) => last = BigUint::parse_bytes(digits.as_bytes(), 2),
            (_, Some(("#x", digits))) => last = BigUint::parse_bytes(digits.as_bytes(), 16),
            (_, Some(("bv", digits))) => last = BigUint::parse_bytes(digits.as_bytes(), 10),
            _ => {}
        }
    }
    Some(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_in_all_three_spellings() {
        let values = parse_values("((a #b101)\n ((select m #x01) #xfF) (c (_ bv12 8)))").unwrap();
        assert_eq!(values, [5, 255, 12].map(Constant::from_u64));
        assert_eq!(parse_values("((a #b1) (b true))"), None);
    }
}
