//! What the pictures show, and what they leave out.

use hdl::ir::{Circuit, Name};
use hdl::pipeline::{Pipeline, PipelineOptions, elaborate};
use hdl::prelude::*;
use hdl_compiler::dot::draw;

use crate::support::Shell;
use crate::tools;

/// Each edge as `from -> to [attributes]`, with the first lines of the labels for the nodes' numbers.
fn edges(picture: &str) -> Vec<String> {
    let name = |node: &str| {
        let line = picture.lines().find(|line| line.starts_with(&format!("  {node} ["))).unwrap();
        let label = line.split_once("label=<").map_or("*", |(_, label)| label.trim_start_matches("<b>"));
        label.split(['<', '>']).next().unwrap()
    };
    let edges = picture.lines().filter_map(|line| line.trim().trim_end_matches(';').split_once(" -> "));
    let edges = edges.map(|(from, rest)| {
        let (to, attributes) = rest.split_at(rest.find(' ').unwrap_or(rest.len()));
        format!("{} -> {}{attributes}", name(from), name(to))
    });
    edges.collect()
}

/// Passes bytes on, and counts the cycles that each value spends at its output.
#[module]
struct Histogram {
    bytes: Input<Decoupled<UInt<8>>>,
    passed: Output<Decoupled<UInt<8>>>,
    seen: Output<UInt<16>>,
    highest: Output<UInt<16>>,
}

#[hardware]
impl Module for Histogram {
    fn build(&self) {
        let buffer = Queue::<UInt<8>, 4>::new();
        buffer.enq.connect(self.bytes);
        self.passed.connect(buffer.deq);
        let counts = Memory::<UInt<16>>::new(256);
        let count = counts.read(buffer.deq.bits) + 1;
        let record: UInt<16> = reg(0);
        if buffer.deq.valid {
            counts.write(buffer.deq.bits, count);
        }
        if count > record {
            record.set(count);
        }
        (self.seen, self.highest).set((count, record));
    }
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let (picture, file) = (hdl::dot_module(Histogram::new, "Histogram").unwrap(), "docs/pictures/histogram.dot");
    if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        std::fs::write(file, &picture).unwrap();
        tools::run(".", "dot", &["-Tsvg", file, "-o", "docs/pictures/histogram.svg"]);
    }
    assert_eq!(picture, std::fs::read_to_string(file).unwrap());
    let (_, design) = include_str!("../../docs/pictures.md").split_once("prelude::*;\n").unwrap();
    assert!(include_str!("pictures.rs").contains(design.split_once("\nlet picture").unwrap().0));
}

#[module]
struct Lane {
    x: Input<UInt<4>>,
    y: Output<UInt<4>>,
}

#[hardware]
impl Module for Lane {
    fn build(&self) {
        self.y.set(reg_next(self.x, 0));
    }
}

#[hardware]
fn lanes<const N: usize>(shell: &Shell) {
    for index in 0..N {
        let lane = Lane::new();
        rename(&lane, format!("lane_{index}"));
        lane.x.set(shell.a);
    }
}

#[test]
fn repeated_instances_are_counted() {
    assert_eq!(
        edges(&hdl::dot(|| Shell::new(lanes::<2>)).unwrap()),
        ["Shell -> Lane [label=<lane_0, lane_1>, penwidth=2]"]
    );
    assert_eq!(edges(&hdl::dot_module(|| Shell::new(lanes::<2>), "Shell").unwrap()).len(), 2);
    let many = || Shell::new(lanes::<12>);
    assert_eq!(edges(&hdl::dot(many).unwrap()), ["Shell -> Lane [label=<lane_0 … lane_11 ×12>, penwidth=2]"]);
    assert_eq!(
        edges(&hdl::dot_module(many, "Shell").unwrap()),
        ["a -> lane_0 … lane_11 ×12 [penwidth=2, label=<to x>]"]
    );
}

#[module]
struct Clocked {
    tick: Input<Bool>,
    clear: Input<Bool>,
    stop: Input<Bool>,
    x: Input<UInt<4>>,
    y: Output<UInt<4>>,
    stopped: Output<Bool>,
}

#[hardware]
impl Module for Clocked {
    fn build(&self) {
        let idle = self.clear || self.stop;
        let lane = Domain::new(self.tick.into()).reset(idle).scope(Lane::new);
        lane.x.set(self.x);
        (self.y, self.stopped).set((lane.y, self.stop));
    }
}

#[test]
fn what_only_clocks_or_resets_is_left_out() {
    let picture = hdl::dot_module(Clocked::new, "Clocked").unwrap();
    assert_eq!(
        edges(&picture),
        ["lane -> y [penwidth=2, label=<y>]", "stop -> stopped", "x -> lane [penwidth=2, label=<to x>]"]
    );
    assert!(["tick", "clear", "idle"].iter().all(|name| !picture.contains(name)), "{picture}");
}

/// Each register reads all of them, through logic without a name.
#[hardware]
fn all_to_all<const N: usize>(shell: &Shell) {
    let registers = Vec::from_iter((0..N).map(|_| reg(UInt::<4>::from(0))));
    // A `let` would name the sum, were it not in an iterator.
    let sum = std::iter::once(registers.iter().fold(shell.a, |sum, &register| sum + register));
    sum.for_each(|sum| registers.iter().for_each(|register| register.set(sum)));
}

#[test]
fn logic_that_many_share_is_one_junction() {
    let edges = edges(&hdl::dot_module(|| Shell::new(all_to_all::<40>), "Shell").unwrap());
    assert!(edges.len() == 41 && edges.iter().all(|edge| edge.contains('*')), "{edges:#?}");
}

#[hardware]
fn chain<const N: usize>(shell: &Shell) {
    let mut value = shell.a;
    for _ in 0..N {
        let link: UInt<4> = wire_with(!value);
        value = link;
    }
    shell.y.set(value);
}

fn lowered<M>(top: impl FnOnce() -> M) -> Circuit {
    let options = PipelineOptions::default().optimise(false);
    Pipeline::with_options(&options).run(elaborate(top).unwrap()).unwrap().circuit
}

#[test]
fn only_a_crowded_module_loses_its_wires_of_one_use() {
    assert_eq!(edges(&hdl::dot_module(|| Shell::new(chain::<24>), "Shell").unwrap()).len(), 25);
    let crowded = hdl::dot_module(|| Shell::new(chain::<25>), "Shell").unwrap();
    assert_eq!(edges(&crowded), ["a -> y [penwidth=2]"]);
    assert!(crowded.contains("25 wires"), "{crowded}");
    assert_eq!(edges(&draw(&lowered(|| Shell::new(chain::<25>)), Some("Shell"), true).unwrap()).len(), 26);
}

#[test]
fn an_unknown_module_suggests_the_nearest() {
    for (wrong, nearest) in [("Histgram", "`Histogram`"), ("Queue", "`Queue_UInt8_4`")] {
        let error = hdl::dot_module(Histogram::new, wrong).unwrap_err().to_string();
        assert!(error.contains(&format!("no module `{wrong}`")) && error.contains(nearest), "{error}");
    }
}

#[test]
#[ignore = "needs graphviz"]
fn graphviz_shows_awkward_names_as_they_are() {
    let long = "x".repeat(20_000);
    for (name, shown) in [
        ("node", ">node"),
        ("a\"b", ">a&quot;b"),
        ("<b>&amp;</i>", ">&lt;b&gt;&amp;amp;&lt;/i&gt;"),
        ("\\N\\n\\", ">\\N\\n\\"),
        ("]]>{a|b};", ">]]&gt;{a|b};"),
        ("a\n\0\u{ffff}b", ">a���b"),
        ("größe", ">größe"),
        (&long, "x…x"),
        ("", "<svg"),
    ] {
        let (mut circuit, folder) = (lowered(Histogram::new), tempfile::tempdir().unwrap());
        let (name, top) = (Name::new(name), circuit.top);
        let module = &mut circuit.modules[top];
        module.name = name;
        module.instances.values_mut().for_each(|instance| instance.name = name);
        module.memories.values_mut().for_each(|memory| memory.name = name);
        module.groups.values_mut().for_each(|group| group.name = name);
        module.signals.values_mut().filter_map(|signal| signal.name.as_mut()).for_each(|own| *own = name);
        for module in [None, Some(name.as_str())] {
            std::fs::write(folder.path().join("picture.dot"), draw(&circuit, module, false).unwrap()).unwrap();
            let svg = tools::run(&folder, "dot", &["-Tsvg", "picture.dot"]);
            assert!(svg.matches(shown).count() >= if shown == "<svg" { 1 } else { 3 }, "{svg}");
        }
    }
}
