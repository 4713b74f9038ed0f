//! A model of an EEPROM: the first byte written sets its pointer, and later ones go to or come from there.

pub const ADDRESS: u8 = 0x50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Start,
    Stop,
    Byte { value: u8, acked: bool },
}

/// The levels of the two lines.
#[derive(Clone, Copy)]
pub struct Lines {
    pub scl: bool,
    pub sda: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Unselected,
    Address,
    Pointer,
    Store,
    Send,
}

pub struct Eeprom {
    pub contents: [u8; 256],
    pub events: Vec<Event>,
    /// The fewest cycles for which SCL has been high.
    pub shortest_high: usize,
    longest_stretch: usize,
    random: fastrand::Rng,
    role: Role,
    pointer: u8,
    byte: u8,
    bits_seen: u8,
    pulls_sda: bool,
    stretch_left: usize,
    high_for: usize,
    before: Lines,
}

impl Eeprom {
    /// After each fall of SCL, the EEPROM holds it low for up to `longest_stretch` cycles.
    pub fn new(longest_stretch: usize) -> Self {
        Self {
            contents: [0; 256],
            events: Vec::new(),
            shortest_high: usize::MAX,
            longest_stretch,
            random: fastrand::Rng::with_seed(1),
            role: Role::Unselected,
            pointer: 0,
            byte: 0,
            bits_seen: 0,
            pulls_sda: false,
            stretch_left: 0,
            high_for: 0,
            before: Lines { scl: true, sda: true },
        }
    }

    /// Watches the bus for a cycle, and gives the levels that it lets the lines take.
    pub fn step(&mut self, bus: Lines) -> Lines {
        self.stretch_left = self.stretch_left.saturating_sub(1);
        match (self.before.scl, bus.scl) {
            (true, true) if self.before.sda != bus.sda => self.start_or_stop(bus.sda),
            (false, true) => self.sample(bus.sda),
            (true, false) => {
                self.shortest_high = self.shortest_high.min(self.high_for);
                self.stretch_left = self.random.usize(..=self.longest_stretch);
            }
            _ => {}
        }
        // While it stretches the clock, the EEPROM's answer is not ready.
        if !bus.scl {
            self.pulls_sda = self.stretch_left <= 1 && self.next_bit_is_low();
        }
        self.high_for = if bus.scl { self.high_for + 1 } else { 0 };
        self.before = bus;
        Lines { scl: self.stretch_left == 0, sda: !self.pulls_sda }
    }

    fn start_or_stop(&mut self, sda: bool) {
        let (event, role) = if sda { (Event::Stop, Role::Unselected) } else { (Event::Start, Role::Address) };
        self.events.push(event);
        self.role = role;
        self.bits_seen = 0;
    }

    fn sample(&mut self, sda: bool) {
        if self.bits_seen < 8 {
            self.byte = self.byte << 1 | u8::from(sda);
            self.bits_seen += 1;
        } else {
            self.bits_seen = 0;
            self.end_byte(!sda);
        }
    }

    fn end_byte(&mut self, acked: bool) {
        self.events.push(Event::Byte { value: self.byte, acked });
        match self.role {
            _ if !acked => self.role = Role::Unselected,
            Role::Unselected => {}
            Role::Address => self.role = if self.byte & 1 == 1 { Role::Send } else { Role::Pointer },
            Role::Pointer => (self.pointer, self.role) = (self.byte, Role::Store),
            Role::Store => {
                self.contents[usize::from(self.pointer)] = self.byte;
                self.pointer = self.pointer.wrapping_add(1);
            }
            Role::Send => self.pointer = self.pointer.wrapping_add(1),
        }
    }

    fn next_bit_is_low(&self) -> bool {
        match (self.role, self.bits_seen) {
            (Role::Send, bit @ 0..8) => self.contents[usize::from(self.pointer)] << bit & 0x80 == 0,
            (Role::Address, 8) => self.byte >> 1 == ADDRESS,
            (Role::Pointer | Role::Store, 8) => true,
            _ => false,
        }
    }
}
