//! Random logic, built through the rules, against the same logic worked out directly.

use fastrand::Rng;

use crate::netlist::graph::{Graph, NodeId};
use crate::netlist::op::{Op, compute};

const SAMPLES: usize = 24;

#[derive(Clone, Copy)]
struct Term {
    node: NodeId,
    width: u32,
    values: [u64; SAMPLES],
}

struct Trial {
    graph: Graph,
    random: Rng,
    terms: Vec<Term>,
    /// The value of each node so far, in each sample.
    found: Vec<[u64; SAMPLES]>,
    state: Vec<[u64; SAMPLES]>,
}

fn ones(width: u32) -> u64 {
    u64::MAX >> (64 - width)
}

impl Trial {
    fn number(&mut self, width: u32) -> u64 {
        let any = self.random.u64(..);
        [0, u64::MAX, 1, any % 4, 1 << (any % 64), any, any][self.random.usize(..7)] & ones(width)
    }

    fn constant(&mut self, width: u32) -> Term {
        let value = self.number(width);
        Term { node: self.graph.constant(value), width, values: [value; SAMPLES] }
    }

    fn input(&mut self, width: u32) -> Term {
        let values = [(); SAMPLES].map(|()| self.number(width));
        self.state.push(values);
        Term { node: self.graph.state(self.state.len() as u32 - 1, width), width, values }
    }

    /// Mostly one of the last few, since a rule needs its parts to meet.
    fn any(&mut self) -> Term {
        let reach = if self.random.u8(..4) == 0 { self.terms.len() } else { 4 };
        self.terms[self.terms.len() - 1 - self.random.usize(..reach)]
    }

    fn cut(&mut self, term: Term, low: u32, width: u32) -> Term {
        let values = term.values.map(|value| value >> low & ones(width));
        Term { node: self.graph.slice(term.node, low, width), width, values }
    }

    fn of_width(&mut self, width: u32) -> Term {
        if self.random.u8(..4) == 0 {
            return self.constant(width);
        }
        let term = self.any();
        let low = self.random.u32(..=term.width.saturating_sub(width).min(3));
        Term { width, ..self.cut(term, low, width.min(term.width)) }
    }

    fn binary(&mut self, op: Op, a: Term, b: Term) -> Term {
        let values = std::array::from_fn(|at| compute(op, a.width as u8, 0, a.values[at], b.values[at], 0));
        let width = if matches!(op, Op::Eq | Op::Lt) { 1 } else { a.width };
        Term { node: self.graph.binary(op, a.node, b.node, a.width), width, values }
    }

    fn mux(&mut self, condition: Term, a: Term, b: Term) -> Term {
        let values = std::array::from_fn(|at| if condition.values[at] != 0 { a.values[at] } else { b.values[at] });
        Term { node: self.graph.mux(condition.node, a.node, b.node), width: a.width, values }
    }

    fn join(&mut self, high: Term, low: Term) -> Term {
        let values = std::array::from_fn(|at| high.values[at] << low.width | low.values[at]);
        Term { node: self.graph.join(high.node, low.node, low.width), width: low.width + high.width, values }
    }

    fn grow(&mut self) -> Term {
        let a = match self.random.u8(..8) {
            0 | 1 => self.of_width(1),
            2 => self.constant(5),
            _ => self.any(),
        };
        let (b, bit) = (self.of_width(a.width), self.of_width(1));
        match self.random.u8(..17) {
            0 => self.mux(bit, a, b),
            1 => {
                let (condition, constant) = (self.any(), self.constant(a.width));
                self.mux(condition, constant, b)
            }
            2 | 3 if a.width < 64 => {
                let width = [1, 1, 2, a.width][self.random.usize(..4)].min(64 - a.width);
                let high = self.of_width(width);
                self.join(high, a)
            }
            4 => {
                let low = self.random.u32(..a.width);
                let width = self.random.u32(1..=a.width - low);
                self.cut(a, low, width)
            }
            5 => Term { node: self.graph.not(a.node, a.width), values: a.values.map(|it| it ^ ones(a.width)), ..a },
            6 => {
                let width = self.random.u32(a.width..=64);
                let values = a.values.map(|it| compute(Op::SignExtend, width as u8, a.width as u8, it, 0, 0));
                Term { node: self.graph.sign_extend(a.node, a.width, width), width, values }
            }
            7 | 8 => {
                let lines = [(); 2].map(|()| {
                    let number = self.constant(a.width);
                    let line = self.binary(Op::Eq, a, number);
                    self.binary(Op::And, bit, line)
                });
                self.terms.push(lines[0]);
                lines[1]
            }
            9 => {
                let [flipped, set] = [(); 2].map(|()| self.constant(a.width));
                let steps = [(Op::Xor, flipped), (Op::Or, set), (Op::Xor, flipped)];
                steps.into_iter().fold(a, |value, (op, constant)| self.binary(op, value, constant))
            }
            10 if a.width >= 6 => {
                let pieces = [0, 2, 4].map(|low| {
                    let (low, width) = (low + self.random.u32(..4) / 3, 2 - self.random.u32(..4) / 3);
                    Term { width: 2, ..self.cut(a, low, width) }
                });
                pieces.into_iter().fold(bit, |low, high| self.join(high, low))
            }
            11 => {
                let one = Term { node: Graph::ONE, width: 6, values: [1; SAMPLES] };
                self.binary(Op::Shl, one, a)
            }
            _ => {
                let ops =
                    [Op::And, Op::And, Op::Or, Op::Or, Op::Xor, Op::Eq, Op::Eq, Op::Lt, Op::Shl, Op::Add, Op::Sub];
                let op = ops[self.random.usize(..ops.len())];
                self.binary(op, a, b)
            }
        }
    }

    fn evaluate_new_nodes(&mut self) {
        for id in self.found.len()..self.graph.nodes.len() {
            let (node, constant) = (self.graph.nodes[id], self.graph.value(id as NodeId));
            let values = std::array::from_fn(|at| match (node.op, constant) {
                (_, Some(value)) => value,
                (Op::State, _) => self.state[node.operands[0] as usize][at],
                _ => {
                    let [a, b, c] = node.operands.map(|operand| self.found[operand as usize][at]);
                    compute(node.op, node.width, node.immediate, a, b, c)
                }
            });
            assert!(values.iter().all(|&value| value <= ones(node.width.into())), "{:?} is too wide", node.op);
            assert!(node.op != Op::Mux || self.graph.width(node.operands[0]) == 1);
            self.found.push(values);
        }
    }
}

#[test]
fn no_rule_changes_a_value() {
    for seed in 0..50 * std::env::var("HDL_SEEDS").map_or(40, |count| count.parse().unwrap()) {
        let random = Rng::with_seed(seed);
        let mut trial = Trial { graph: Graph::default(), random, terms: vec![], found: vec![], state: vec![] };
        trial.terms = Vec::from([1, 3, 4, 1, 8, 40, 64].map(|width| trial.input(width)));
        trial.random.shuffle(&mut trial.terms);
        for step in 0..30 {
            let term = trial.grow();
            trial.evaluate_new_nodes();
            assert_eq!(trial.found[term.node as usize], term.values, "seed {seed}, step {step}");
            assert!(trial.graph.width(term.node) <= term.width, "seed {seed}, step {step}");
            trial.terms.extend(trial.graph.value(term.node).is_none().then_some(term));
        }
    }
}

#[test]
fn tests_of_single_bits_become_one_comparison() {
    let mut graph = Graph::default();
    let word = graph.state(0, 32);
    let [first, second, third] = [0, 2, 5].map(|bit| graph.slice(word, bit, 1));
    let second = graph.not(second, 1);
    let low = graph.join(second, first, 1);
    let all = graph.join(third, low, 2);
    let matches = graph.equals(all, 0b111);
    let (masked, value) = graph.with_constant(matches, Op::Eq).unwrap();
    assert_eq!((graph.with_constant(masked, Op::And), value), (Some((word, 0b100101)), 0b100001));
}

#[test]
fn a_long_chain_of_rotations_overflows_no_stack() {
    let mut graph = Graph::default();
    let (input, mut word) = (graph.state(0, 1), graph.state(1, 8));
    for _ in 0..100_000 {
        let [high, low] = [(0, 5), (5, 3)].map(|(low, width)| graph.slice(word, low, width));
        word = graph.join(high, low, 3);
    }
    let (bit, is_zero) = (graph.slice(word, 4, 1), graph.equals(word, 0));
    let any = graph.mux(bit, is_zero, input);
    assert_eq!(graph.width(any), 1);
}
