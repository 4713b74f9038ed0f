/// How often one `hw_cover!` of one instance has held, as `Simulator::coverage` gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cover {
    /// The path of its instance, from the name of the top module: `Soc.uart.fifo`.
    pub instance: String,
    /// Its message, or else its condition as the source has it.
    pub label: String,
    /// The number of cycles in which it held.
    pub count: u64,
}
