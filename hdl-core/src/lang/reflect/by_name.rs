use super::comparison::{Pair, leaf_flips, leaf_types, members, walk_together};
use super::part::Part;
use crate::elaboration::site::Site;
use crate::elaboration::tree::{FieldInfo, Tree};
use crate::elaboration::{connect, context};
use crate::report::Diagnostic;

const FLIP: &[FieldInfo] = &[FieldInfo { name: "", flipped: true, doc: "" }];

/// Connects the fields that two interfaces of different types share by name, each leaf the way it can flow.
///
/// `left_out` has the path of all that is not connected. A path without indices covers every element: `lanes.tag`.
/// What is left out and needs a driver must get one elsewhere.
///
/// These are elaboration errors: a member that only one side has and that is not left out, a path that leaves out
/// nothing, and two leaves of one name that differ in type or flip.
///
/// ```
/// # use hdl::prelude::*;
/// #[bundle]
/// struct Traced {
///     data: UInt<8>,
///     trace: UInt<32>,
/// }
///
/// #[bundle]
/// struct Bare {
///     data: UInt<8>,
/// }
///
/// # #[module] struct Top { input: Input<Traced>, output: Output<Bare> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// hdl::reflect::connect_by_name(self.output, self.input, &["trace"]);
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke(dut.input.data, 5);
/// sim.expect(dut.output.data, 5);
/// ```
#[track_caller]
pub fn connect_by_name(left: impl Into<Part>, right: impl Into<Part>, left_out: &[&str]) {
    let site = Site::here();
    let (mut sides, mut unused, mut lone) = ([Vec::new(), Vec::new()], left_out.to_vec(), Vec::new());
    let mut unseen = vec![Pair::Both(left.into().rooted(), right.into().rooted())];
    while let Some(pair) = unseen.pop() {
        let names = [pair.path().to_owned(), without_indices(pair.path())];
        let names_it = |path: &&str| !path.is_empty() && names.iter().any(|name| name == path);
        if left_out.iter().any(names_it) {
            unused.retain(|path| !names_it(path));
            continue;
        }
        match pair {
            Pair::Both(left, right) if walk_together(&left, &right) => {
                unseen.extend(members(&left, &right).into_iter().rev());
            }
            Pair::Both(left, right) => match leaf_types(&left, &right).and_then(|()| leaf_flips(&left, &right)) {
                Ok(()) => sides.iter_mut().zip([left, right]).for_each(|(side, leaf)| {
                    side.push(if leaf.flipped { Tree::Bundle(FLIP, vec![leaf.tree]) } else { leaf.tree });
                }),
                Err(difference) => context::report_lost_connection(
                    Diagnostic::error(format!("cannot connect by name: {difference}"))
                        .at(site.locator(), "")
                        .help("leave it out, and `set` it yourself"),
                ),
            },
            Pair::Left(part) => lone.push((part.path, "left")),
            Pair::Right(part) => lone.push((part.path, "right")),
        }
    }
    if !lone.is_empty() {
        let places = Vec::from_iter(lone.iter().map(|(path, side)| format!("`{path}` is only on the {side}")));
        let kept = left_out.iter().filter(|path| !unused.contains(path)).copied();
        let list = Vec::from_iter(kept.chain(lone.iter().map(|(path, _)| path.as_str())));
        let diagnostic = Diagnostic::error(format!("cannot connect by name: {}", places[0])).at(site.locator(), "");
        let diagnostic = places[1..].iter().fold(diagnostic, Diagnostic::note);
        context::report_lost_connection(diagnostic.help(format!("to leave out what has no partner, pass `&{list:?}`")));
    }
    for path in unused {
        let help = "name a field or element of either side, and nothing within one that only one side has";
        context::error(site, format!("`{path}` leaves out nothing"), help);
    }
    let [left, right] = sides.map(Tree::Vector);
    connect::connect(&left, &right, site);
}

/// `lanes[0].tag` is `lanes.tag`.
fn without_indices(path: &str) -> String {
    let bare = String::from_iter(path.split(['[', ']']).step_by(2));
    bare.trim_start_matches('.').into()
}
