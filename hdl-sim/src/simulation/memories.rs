//! Loads and reads memories.

use hdl_core::ir::{Type, first_contents};
use hdl_core::report::{Diagnostic, Result};
use num_bigint::BigInt;

use super::{Simulation, words_for};
use crate::paths;
use crate::reading::Reading;

impl Simulation {
    pub(super) fn fill_memories(&mut self) -> Result<()> {
        for (number, memory) in (0..).zip(self.hierarchy.memories.clone()) {
            let source = &self.hierarchy.module(memory.instance).memories[memory.source];
            let entries = first_contents(source)
                .map_err(|why| Diagnostic::error(why).at(source.locator, "the file is for this memory"))?;
            for (address, value) in entries {
                self.store_entry(number, address, &value.into())?;
            }
        }
        Ok(())
    }

    /// The type of an entry, and where in its memory it lies.
    fn entry(&self, number: u32, address: u64) -> Result<(Type, std::ops::Range<usize>)> {
        let memory = self.hierarchy.memories[number as usize];
        let source = &self.hierarchy.module(memory.instance).memories[memory.source];
        if address >= memory.depth {
            let message = format!("`{}` has {} entries, so it has no address {address}", source.name, memory.depth);
            return Err(Diagnostic::error(message).at(source.locator, "").into());
        }
        Ok((Type::uint(source.width()), address as usize * memory.stride..(address as usize + 1) * memory.stride))
    }

    /// Writes an entry of the memory with this number in the hierarchy. The logic does not follow yet.
    pub fn store_entry(&mut self, number: u32, address: u64, value: &BigInt) -> Result<()> {
        let (ty, range) = self.entry(number, address)?;
        let words = words_for(&format!("address {address}"), value, ty)?;
        self.machine.memory_mut(number)[range].copy_from_slice(&words);
        Ok(())
    }

    /// Writes entries of a memory, each an address and its bits. If one is wrong, none is written.
    pub fn load(&mut self, path: &str, entries: &[(u64, BigInt)]) -> Result<()> {
        let number = paths::memory(&self.hierarchy, path)?;
        for (address, value) in entries {
            words_for(&format!("{path}[{address}]"), value, self.entry(number, *address)?.0)?;
        }
        entries.iter().try_for_each(|(address, value)| self.store_entry(number, *address, value))?;
        self.settle()
    }

    /// The bits of one entry of a memory.
    pub fn peek_memory(&self, path: &str, address: u64) -> Result<Reading> {
        let number = paths::memory(&self.hierarchy, path)?;
        let (ty, range) = self.entry(number, address)?;
        Ok(Reading::new(ty, self.machine.memory(number)[range].iter().copied()))
    }
}
