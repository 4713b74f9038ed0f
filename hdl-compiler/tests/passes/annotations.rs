use hdl_compiler::annotations::{attach_json, to_json};
use hdl_compiler::pipeline::{Compiled, Pass, Pipeline};
use hdl_core::ir::builtin::*;
use hdl_core::ir::*;
use hdl_core::report::Result;

use crate::support::sketch::{Sketch, bundle, circuit, uint};

hdl_core::annotation! {
    struct Tag as "test.Tag" {
        label: String,
    }
}

/// `Top` has `a: Left` and `b: Right`, which are equal, and an external `pad`. Each child has a `leaf: Leaf`.
fn design() -> Circuit {
    let mut leaf = Sketch::new("Leaf");
    let input = leaf.input("in", bundle(&[("x", uint(4)), ("y", Type::vector(uint(4), 2))]));
    let x = leaf.member(input, 0);
    let inverse = leaf.unary(UnaryOp::Not, x);
    leaf.node("spare", inverse);
    let ports = leaf.memory("words", 4, true);
    ports.into_iter().filter(|&port| port != ports[3]).for_each(|port| leaf.invalidate(port));
    let out = leaf.binary(BinaryOp::Xor, inverse, ports[3]);
    leaf.show("out", out);
    let wrapper = |name, children: &[(&str, &Sketch, usize)]| {
        let mut m = Sketch::new(name);
        let input = m.input("in", leaf.ty(input));
        for (number, &(name, child, position)) in children.iter().enumerate() {
            let ports = m.instance(name, child, position);
            m.set(ports[0], input);
            m.show(["out", "other"][number], ports[1]);
        }
        m
    };
    let [left, right] = ["Left", "Right"].map(|name| wrapper(name, &[("leaf", &leaf, 0)]));
    let mut top = wrapper("Top", &[("a", &left, 1), ("b", &right, 2)]);
    let mut pad = Sketch::new("Pad");
    pad.module.external = Some(External::new("Pad".into(), Vec::new()));
    top.instance("pad", &pad, 3);
    circuit([leaf, left, right, pad, top])
}

fn attached(json: &str) -> Result<Circuit> {
    let mut circuit = design();
    attach_json(&mut circuit, json, Locator::new("notes.json".into(), 1, 1))?;
    assert_eq!(verify(&circuit), Ok(()));
    Ok(circuit)
}

/// Each entry is a class, a target and the text of the other fields.
fn json(entries: &[(&str, &str, &str)]) -> String {
    let entry = |&(class, target, rest): &(&str, &str, &str)| {
        format!(r#"{{"class": "{class}", "target": "{target}"{}{rest}}}"#, if rest.is_empty() { "" } else { ", " })
    };
    format!("[{}]", Vec::from_iter(entries.iter().map(entry)).join(",\n"))
}

fn compile(entries: &[(&str, &str, &str)]) -> Result<Compiled> {
    Pipeline::new().run(attached(&json(entries))?)
}

fn module_names(entries: &[(&str, &str, &str)]) -> String {
    let compiled = compile(entries).unwrap();
    assert_eq!(compiled.warnings, []);
    let mut names =
        Vec::from_iter(compiled.circuit.modules.values().map(|it| it.name.as_str().split('_').next().unwrap()));
    names.sort_unstable();
    names.join(" ")
}

/// The targets that a tag on `target` has in the low form.
fn final_targets(target: &str, others: &[(&str, &str, &str)]) -> Vec<String> {
    let text = to_json(&compile(&[&[(Tag::CLASS, target, r#""label": "t""#)], others].concat()).unwrap().circuit);
    text.lines()
        .filter(|line| line.contains(Tag::CLASS))
        .map(|line| line.split('"').nth(7).unwrap().to_owned())
        .collect()
}

#[test]
fn targets_old_and_new_follow_lowering() {
    for target in ["~Top|Leaf>in.y", "~|Leaf>in.y", "Top.Leaf.in.y"] {
        assert_eq!(final_targets(target, &[]), ["~Top|Leaf>in_y_0", "~Top|Leaf>in_y_1"]);
    }
    assert_eq!(final_targets("Top.Top.a.in.y[1]", &[]), ["~Top|Top>a.in_y_1"]);
    for unchanged in ["~Top", "~Top|Leaf", "~Top|Leaf>spare", "~Top|Leaf>words"] {
        assert_eq!(final_targets(unchanged, &[]), [unchanged]);
    }
    assert_eq!(final_targets("~Top|Top/b:Right", &[]), ["~Top|Top>b"]);
}

#[test]
fn a_path_picks_one_instance_and_targets_follow_inlining() {
    let flatten = [(Flatten::CLASS, "~Top|Top", "")];
    assert_eq!(final_targets("~Top|Top/b:Right/leaf:Leaf>spare", &flatten), ["~Top|Top>b_leaf_spare"]);
    assert_eq!(final_targets("~Top|Leaf>spare", &flatten), ["~Top|Top>a_leaf_spare", "~Top|Top>b_leaf_spare"]);
}

#[test]
fn an_annotation_on_a_module_reaches_the_copy_that_a_later_path_makes() {
    let others = [(DontTouch::CLASS, "~Top|Left/leaf:Leaf>in.y", "")];
    let targets = final_targets("~Top|Leaf>spare", &others);
    assert!(targets.len() == 2 && targets[0] != targets[1], "{targets:?}");
}

#[test]
fn annotations_decide_what_is_merged_and_inlined() {
    assert_eq!(module_names(&[]), "Leaf Left Pad Top");
    assert_eq!(module_names(&[(NoDedup::CLASS, "~|Left", "")]), "Leaf Left Pad Right Top");
    assert_eq!(module_names(&[(DedupGroup::CLASS, "~|Right", r#""group": "g""#)]), "Leaf Left Pad Right Top");
    assert_eq!(module_names(&[(Attribute::CLASS, "~|Right", r#""description": "keep""#)]), "Leaf Left Pad Right Top");
    assert_eq!(module_names(&[(DontTouch::CLASS, "~|Left/leaf:Leaf>spare", "")]), "Leaf Leaf Left Pad Right Top");
    assert_eq!(module_names(&[(Inline::CLASS, "~|Leaf", ""), (Inline::CLASS, "~|Pad", "")]), "Left Pad Top");
    let low = compile(&[(Inline::CLASS, "~|Top/a:Left", "")]).unwrap().circuit;
    assert_eq!(
        Vec::from_iter(low.modules[low.top].instances.values().map(|it| it.name.as_str())),
        ["b", "pad", "a_leaf"]
    );
    assert_eq!(module_names(&[(Flatten::CLASS, "~|Left", "")]), "Leaf Left Pad Right Top");
}

#[test]
fn built_in_annotations_survive_writing_and_reading_back() {
    let entries = [
        (DontTouch::CLASS, "~|Leaf>in.y[1]", ""),
        (Description::CLASS, "~|Leaf>spare", r#""description": "two\nlines, \"quoted\" \u0007""#),
        (Attribute::CLASS, "~|Left>leaf", r#""description": "mark = \"yes\"""#),
        (NoDedup::CLASS, "~|Right", ""),
        ("firrtl.annotations.LoadMemoryAnnotation", "~|Leaf>words", r#""fileName": "a.txt", "hexOrBinary": "b""#),
        (BlackBoxInline::CLASS, "~|Pad", r#""name": "Pad.v", "text": "module Pad; endmodule""#),
        ("other.Thing", "~Top", r#""deep": {"list": [1e3, null, true, 123456789012345678901234567890]}"#),
    ];
    let written =
        |json: &str| to_json(&Pipeline::new().stop_at(Form::High).run(attached(json).unwrap()).unwrap().circuit);
    let first = written(&json(&entries));
    assert_eq!(written(&first), first);
    insta::assert_snapshot!(first);
}

#[test]
fn a_source_is_read_from_its_path_and_keeps_only_its_file_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pad.v");
    std::fs::write(&path, "// pad").unwrap();
    let low = compile(&[(BlackBoxPath::CLASS, "~|Pad", &format!(r#""path": {path:?}"#))]).unwrap().circuit;
    let external = low.modules.values().find_map(|module| module.external.as_ref()).unwrap();
    assert_eq!(external.sources, [SourceFile { name: "pad.v".into(), text: "// pad".into() }]);
}

#[test]
fn an_annotation_is_a_warning_unless_a_pass_takes_it() {
    let decode = "chisel3.util.experimental.decode.DecodeTableAnnotation";
    let entries = [(Tag::CLASS, "~|Leaf>in.y", r#""label": "t""#), (decode, "~|Leaf>gone", "")];
    let [warning] = &compile(&entries).unwrap().warnings[..] else { panic!("one class is left") };
    assert_eq!(warning.message(), "no pass consumed `test.Tag` on `in_y_0` in `Leaf`, and on 1 more");

    let mut labels = String::new();
    let collect = Pass::new("collect", |circuit, report| {
        for signal in circuit.modules.values_mut().flat_map(|module| module.signals.values_mut()) {
            labels.extend(report.take::<Tag>(&mut signal.annotations).into_iter().map(|(tag, _)| tag.label));
        }
    });
    let pipeline = Pipeline::new().with_pass(collect.needs("finish"));
    assert_eq!(pipeline.run(attached(&json(&entries)).unwrap()).unwrap().warnings, []);
    assert_eq!(labels, "tt");
}

#[test]
fn bad_json_and_bad_targets_are_refused_with_their_place() {
    let deep = format!("[{{\"class\": \"a\", \"b\":\n{}{}}}]", "[".repeat(100_000), "]".repeat(100_000));
    let texts =
        ["", "{}", "[\n  {\"class\": \"é\" 1}]", "[{\"class\": \"a\"}", "[1]", "[\n {}]", "[{\"class\": 1}]", &deep];
    let targets = [
        "~Other|Leaf",
        "~|Nowhere",
        "~|Leaf>nothing",
        "~|Leaf>in.z",
        "~|Leaf>in.y[2]",
        "~|Leaf>in.y[x]",
        "~|Leaf>",
        "~|Top/a",
        "~|Top/a:Right>in",
        "~|Top/in:Left>in",
        "~|Top>a.nothing",
    ];
    let all = texts.map(str::to_owned).into_iter().chain(targets.map(|target| json(&[(DontTouch::CLASS, target, "")])));
    insta::assert_snapshot!(Vec::from_iter(all.map(|text| attached(&text).unwrap_err().to_string())).join("\n"));
}

#[test]
fn an_annotation_nests_64_deep() {
    // The annotation itself is the first level.
    let nested =
        |depth: usize| format!(r#"[{{"class": "a", "b": {}{}}}]"#, "[".repeat(depth - 1), "]".repeat(depth - 1));
    assert!(attached(&nested(64)).is_ok());
    assert_eq!(attached(&nested(65)).unwrap_err().diagnostics()[0].message(), "an annotation nests more than 64 deep");
}

#[test]
fn bad_contents_are_refused() {
    let refusal = |entries: &[(&str, &str, &str)]| compile(entries).unwrap_err().diagnostics()[0].message().to_owned();
    for name in ["../Pad.v", "/tmp/Pad.v", "a\\\\b.v", "..", "", "-f", "C:Pad.v", "a\\nb"] {
        let rest = format!(r#""name": "{name}", "text": """#);
        assert!(refusal(&[(BlackBoxInline::CLASS, "~|Pad", &rest)]).ends_with("cannot be the name of a source file"));
    }
    for text in ["a *) wire w; (* b", "a // b", "a /* b", "a = \\\"b", "a\\nb", "`define", ""] {
        let rest = format!(r#""description": "{text}""#);
        assert!(refusal(&[(Attribute::CLASS, "~|Leaf>in.x", &rest)]).ends_with("cannot stand between `(*` and `*)`"));
    }
    let source = |rest| (BlackBoxInline::CLASS, "~|Pad", rest);
    let twice = [source(r#""name": "a.v", "text": "1""#), source(r#""name": "a.v", "text": "2""#)];
    assert_eq!(refusal(&twice), "two different sources are named `a.v`");
    assert!(refusal(&[source(r#""name": "a.v""#)]).ends_with("`text` is missing"));
    assert!(refusal(&[(BlackBoxPath::CLASS, "~|Pad", r#""path": ".""#)]).ends_with("it is not a regular file"));
    let values = |rest| refusal(&[(MemoryValues::CLASS, "~|Leaf>words", rest)]);
    assert!(values(r#""values": [1.5]"#).ends_with("each item an integer of 0 or more"));
    assert_eq!(values(r#""values": [16]"#), "16 does not fit the 4 bits of a word of memory `words`");
    assert_eq!(values(r#""values": [1, 2, 3, 4, 5]"#), "memory `words` has 4 words, not 5");
}
