use std::fmt;

/// The shape of an external module that stands for memories. It prints as a line of firtool's `.conf` file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sram {
    /// The module's name.
    pub name: String,
    /// The number of words.
    pub depth: u64,
    /// The width of a word.
    pub width: u32,
    /// The number of bits that each bit of a write mask covers. `None` if it has no mask.
    pub mask_granularity: Option<u32>,
    /// The number of ports that read: `R0`, `R1`, …
    pub readers: u32,
    /// The number of ports that write: `W0`, `W1`, …
    pub writers: u32,
    /// The number of ports that do either: `RW0`, `RW1`, …
    pub read_writers: u32,
}

impl fmt::Display for Sram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [write, both] = if self.mask_granularity.is_some() { ["mwrite", "mrw"] } else { ["write", "rw"] };
        let kinds = [(write, self.writers), ("read", self.readers), (both, self.read_writers)];
        let ports = Vec::from_iter(kinds.into_iter().flat_map(|(kind, count)| (0..count).map(move |_| kind)));
        write!(f, "name {} depth {} width {} ports {}", self.name, self.depth, self.width, ports.join(","))?;
        self.mask_granularity.iter().try_for_each(|bits| write!(f, " mask_gran {bits}"))
    }
}
