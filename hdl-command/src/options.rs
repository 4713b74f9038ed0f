//! The compiler's options.

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueEnum, value_parser};

/// How to compile a circuit, and where to write it.
pub struct Options {
    pub(crate) output: Option<PathBuf>,
    pub(crate) target: Target,
    pub(crate) module: Option<String>,
    pub(crate) split: Option<PathBuf>,
    pub(crate) locators: bool,
    /// Whether `-O` is above 0.
    pub optimise: bool,
    pub(crate) sram_bits: Option<u64>,
    pub(crate) sram_list: Option<PathBuf>,
    /// Whether to show how long each step took.
    pub timings: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Verilog,
    SystemVerilog,
    Vhdl,
    High,
    Middle,
    Low,
    Dot,
    Btor2,
}

impl ValueEnum for Target {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Verilog, Self::SystemVerilog, Self::Vhdl, Self::High, Self::Middle, Self::Low, Self::Dot, Self::Btor2]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Self::Verilog => ("verilog", "Verilog-2005"),
            Self::SystemVerilog => ("sv", "SystemVerilog, with structs, enums and assertions"),
            Self::Vhdl => ("vhdl", "VHDL-2008"),
            Self::High => ("high", "FIRRTL with its bundles and `when`s, and every width inferred"),
            Self::Middle => ("middle", "FIRRTL with ground types and one connection to each sink"),
            Self::Low => ("low", "FIRRTL as in `middle`, and optimised"),
            Self::Dot => ("dot", "A picture for Graphviz: the hierarchy, or the logic of `--module`"),
            Self::Btor2 => ("btor2", "A transition system with the assertions, for a model checker"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}

/// A generator's parameter with the name of one of these gets a prefix. So an option that is added must instead give way
/// to such a parameter, or that generator's command line would change.
pub(crate) fn arguments() -> [Arg; 9] {
    let long = |id: &'static str| Arg::new(id).long(id.replace('_', "-"));
    let path = |id, name: &'static str| long(id).value_name(name).value_parser(value_parser!(PathBuf));
    let switch = |id| long(id).action(ArgAction::SetTrue);
    [
        path("output", "FILE").short('o').help("Write to this file, not to standard output"),
        (Arg::new("target")
            .short('X')
            .value_name("TARGET")
            .value_parser(value_parser!(Target))
            .default_value("verilog"))
        .help("What to write"),
        long("module").value_name("NAME").help("With `-X dot`, draw the logic of this module"),
        (path("split", "DIR").conflicts_with("output"))
            .help("Write a file for each module into this folder, with `filelist.f`"),
        switch("no_locators").help("Leave out the `@[file:line:column]` of each statement"),
        (Arg::new("level").short('O').value_name("LEVEL").value_parser(value_parser!(u8).range(..=1)))
            .default_value("1")
            .help("1 optimises; 0 keeps every named signal, port and instance"),
        (long("sram_bits").value_name("BITS").value_parser(value_parser!(u64)))
            .help("Swap synchronous memories of at least this many bits for external SRAM modules"),
        path("sram_list", "FILE")
            .requires("sram_bits")
            .help("List the shapes of the SRAM modules in this file, as firtool's `.conf` does"),
        switch("timings").help("Show how long each step took, on standard error"),
    ]
}

impl Args for Options {
    fn augment_args(command: Command) -> Command {
        command.args(arguments())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Options {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self {
            output: matches.get_one("output").cloned(),
            target: matches.get_one("target").copied().unwrap_or(Target::Verilog),
            module: matches.get_one("module").cloned(),
            split: matches.get_one("split").cloned(),
            locators: !matches.get_flag("no_locators"),
            optimise: matches.get_one::<u8>("level") != Some(&0),
            sram_bits: matches.get_one("sram_bits").copied(),
            sram_list: matches.get_one("sram_list").cloned(),
            timings: matches.get_flag("timings"),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|options| *self = options)
    }
}

impl Options {
    /// Checks what depends on the value of `-X`. The error shows the usage of `command`.
    pub fn check(&self, command: &mut Command) -> Result<(), clap::Error> {
        let mistake = match self.target {
            Target::High | Target::Middle | Target::Dot | Target::Btor2 if self.sram_bits.is_some() => {
                "'--sram-bits' needs '-X verilog', '-X sv', '-X vhdl' or '-X low'"
            }
            Target::High | Target::Middle | Target::Low | Target::Dot | Target::Btor2 if self.split.is_some() => {
                "'--split' needs '-X verilog', '-X sv' or '-X vhdl'"
            }
            target if target != Target::Dot && self.module.is_some() => "'--module' needs '-X dot'",
            _ => return Ok(()),
        };
        Err(command.error(ErrorKind::ArgumentConflict, mistake))
    }
}
