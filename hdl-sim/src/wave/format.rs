use std::io;

/// One line of a header. Variables are numbered in the order declared.
pub enum Declaration {
    Instance(String),
    Aggregate(String),
    /// Closes the last of those two.
    End,
    Variable(String, Variable),
}

#[derive(Clone, Copy)]
pub enum Variable {
    Bits {
        width: u32,
        is_register: bool,
    },
    Text {
        #[cfg_attr(not(feature = "fst"), expect(dead_code, reason = "a string of VCD has any length"))]
        bytes: usize,
    },
}

/// A file whose header has been written. A tick is 100 ps.
pub trait Format {
    fn time(&mut self, ticks: u64) -> io::Result<()>;
    /// `digits` are `0` and `1` in ASCII, the most significant first.
    fn bits(&mut self, variable: usize, digits: &[u8]) -> io::Result<()>;
    fn text(&mut self, variable: usize, text: &str) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}
