//! The last cycles of some signals, as text.

use std::fmt::Write;

use hdl_core::ir::Type;

use crate::reading::Reading;

/// The number of cycles that are remembered.
pub const DEPTH: usize = 64;

pub struct Row {
    pub name: String,
    pub ty: Type,
    /// Its position among the values that the machine observes.
    pub observed: usize,
}

#[derive(Default)]
pub struct History {
    pub rows: Vec<Row>,
    /// The slots of all rows, one after the other.
    slots: Vec<u32>,
    /// A ring of `DEPTH` samples of those.
    samples: Vec<u64>,
    count: usize,
}

impl History {
    /// Adds a row, and forgets the cycles so far, which lack it.
    pub fn add(&mut self, row: Row) {
        self.rows.push(row);
        self.count = 0;
    }

    /// Must follow each change of the rows or of the machine's program.
    pub fn locate(&mut self, observed: &[Vec<u32>]) {
        self.slots = self.rows.iter().flat_map(|row| &observed[row.observed]).copied().collect();
        self.samples.resize(DEPTH * self.slots.len(), 0);
    }

    pub fn sample(&mut self, slots: &[u64]) {
        let (own, samples): (&[u32], &mut [u64]) = (&self.slots, &mut self.samples);
        let (start, mut index) = (self.count % DEPTH * own.len(), 0);
        while index < own.len() {
            samples[start + index] = slots[own[index] as usize];
            index += 1;
        }
        self.count += 1;
    }

    /// A column for each of the last `cycles`, with the values before its clock edge, and one for `cycle` as it stands.
    pub fn draw(&self, cycles: usize, cycle: u64, slots: &[u64]) -> String {
        let now = Vec::from_iter(self.slots.iter().map(|&slot| slots[slot as usize]));
        let past = (self.count - cycles.min(self.count).min(DEPTH)..self.count)
            .map(|sample| &self.samples[sample % DEPTH * now.len()..][..now.len()]);
        let columns = Vec::from_iter(past.chain([&now[..]]));
        let header = (cycle + 1 - columns.len() as u64..=cycle).map(|cycle| Cell::Text(cycle.to_string()));
        let (mut table, mut offset) = (vec![("cycle", Vec::from_iter(header))], 0);
        for row in &self.rows {
            let words = offset..offset + row.ty.width().div_ceil(64) as usize;
            let values = Vec::from_iter(columns.iter().map(|column| &column[words.clone()]));
            let cells = (0..values.len()).map(|at| cell(row.ty, values[at], at > 0 && values[at - 1] == values[at]));
            table.push((&row.name, cells.collect()));
            offset = words.end;
        }
        lay_out(&table)
    }
}

enum Cell {
    Text(String),
    Line(char),
}

fn cell(ty: Type, words: &[u64], is_unchanged: bool) -> Cell {
    let value = Reading::new(ty, words.iter().copied());
    match value.variant() {
        _ if ty == Type::BOOL || ty == Type::ASYNC_RESET => Cell::Line(if value.to_bool() { '‾' } else { '_' }),
        _ if is_unchanged => Cell::Text("·".into()),
        None if !ty.is_signed() && value.bits().bits() > 16 => Cell::Text(format!("{:#x}", value.bits())),
        _ => Cell::Text(value.to_string()),
    }
}

fn lay_out(table: &[(&str, Vec<Cell>)]) -> String {
    let length = |cell: &Cell| if let Cell::Text(text) = cell { text.chars().count() } else { 0 };
    let widths = (0..table[0].1.len()).map(|at| table.iter().map(|row| length(&row.1[at]) + 1).fold(3, usize::max));
    let (widths, margin) =
        (Vec::from_iter(widths), table.iter().map(|row| row.0.chars().count() + 2).fold(0, usize::max));
    let mut text = String::new();
    for (name, cells) in table {
        _ = write!(text, "{name:margin$}");
        for (cell, &width) in cells.iter().zip(&widths) {
            match cell {
                Cell::Text(value) => _ = write!(text, "{value:width$}"),
                Cell::Line(level) => text.extend(std::iter::repeat_n(level, width)),
            }
        }
        text.truncate(text.trim_end().len());
        text.push('\n');
    }
    text
}
