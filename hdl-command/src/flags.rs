//! A module's parameters as flags.

use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Command};
use hdl_core::__private::{Arity, BadValue, Flag, Texts};

use crate::options;

pub(crate) struct Flags(pub Vec<Arg>);

impl Flags {
    pub fn new(flags: &[Flag]) -> Self {
        let mut taken = Vec::from_iter(options::arguments().iter().filter_map(Arg::get_long).map(str::to_owned));
        taken.push("help".into());
        let arguments = flags.iter().map(|flag| {
            let mut long = flag.name.trim_matches('_').replace('_', "-");
            while long.is_empty() || taken.contains(&long) {
                long = format!("param-{long}");
            }
            taken.push(long.clone());
            argument(flag, long)
        });
        Self(arguments.collect())
    }

    pub fn texts(&self, matches: &ArgMatches) -> Texts {
        Texts(self.0.iter().map(|argument| matches.get_one(argument.get_id().as_str()).cloned()).collect())
    }

    pub fn refuse(&self, command: &mut Command, BadValue { flag, text, why }: BadValue) -> clap::Error {
        let long = self.0[flag].get_long().unwrap_or_default();
        command.error(ErrorKind::ValueValidation, format!("invalid value '{text}' for '--{long}': {why}"))
    }
}

fn argument(flag: &Flag, long: String) -> Arg {
    let default = flag.default.map(|default| format!("[default: {default}]"));
    let help = Vec::from_iter(paragraphs(flag.doc).into_iter().chain(default)).join(" ");
    // No option has an id with a `-`.
    let argument = Arg::new(format!("--{long}"))
        .value_name(flag.name.to_uppercase())
        .long(long)
        .help(help)
        .help_heading("Parameters")
        .required(flag.default.is_none() && flag.arity != Arity::Optional)
        .allow_negative_numbers(true);
    match flag.arity {
        Arity::Single | Arity::Optional => argument,
        Arity::Switch => argument.value_name("true|false").num_args(0..=1).default_missing_value("true"),
        Arity::List => argument.value_name("A,B,…").allow_hyphen_values(true),
    }
}

/// Those of a doc comment, each on one line.
pub(crate) fn paragraphs(doc: &str) -> Vec<String> {
    let lines = Vec::from_iter(doc.lines().map(str::trim));
    lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty()).map(|lines| lines.join(" ")).collect()
}
