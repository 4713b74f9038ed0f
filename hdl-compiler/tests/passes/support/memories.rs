use fastrand::Rng;
use hdl_core::ir::*;

/// A small memory, and the ports to give it with `Sketch::memory_with`.
pub fn random_memory(random: &mut Rng, name: &str) -> (Memory, Vec<&'static str>) {
    use ReadUnderWrite::*;
    let lanes = Vec::from_iter((0..random.u32(1..=3)).map(|_| [1, 2, 4, 6, 65][random.usize(..5)]));
    let mut memory = Memory::new(name.into(), lanes, random.u64(1..=5), Locator::UNKNOWN);
    (memory.synchronous, memory.read_under_write) =
        (random.bool(), [Undefined, Undefined, Old, New][random.usize(..4)]);
    if random.u32(..4) == 0 {
        let words = (0..memory.depth).map(|_| Constant::wrapping(&random.u64(..).into(), memory.width()));
        memory.initial = Some(Contents::Words(words.collect()));
    }
    (memory, (0..random.u32(1..=3)).map(|_| ["r", "w", "rwm"][random.usize(..3)]).collect())
}
