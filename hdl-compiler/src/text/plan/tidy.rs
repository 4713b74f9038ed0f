//! Says once what several arms say alike. This comes after merging, and no condition or selector is lost by it.

use hdl_core::ir::BinaryOp;
use rustc_hash::FxHashMap;

use super::graph::{NetId, NodeId};
use super::patterns::Label;
use super::statement::{Arm, Block, Case, If, Statement};

/// The most conditions that are joined into one.
const MAX_TERMS: usize = 8;

pub fn tidy(block: &mut Block) {
    for statement in block {
        statement.for_each_block(tidy);
        match statement {
            Statement::If(branch) => join_conditions(branch),
            Statement::Case(case) => join_arms(case),
            _ => {}
        }
    }
}

fn join_conditions(outer: &mut If) {
    let fits = |inner: &If, op| inner.terms.is_empty() || (inner.join == op && inner.terms.len() + 1 < MAX_TERMS);
    let (join, holder) = match (&outer.then[..], &outer.otherwise[..]) {
        (_, [Statement::If(inner)]) if fits(inner, BinaryOp::Or) && are_alike(&outer.then, &inner.then) => {
            (BinaryOp::Or, &mut outer.otherwise)
        }
        // What is left of an `else if` after an arm that does nothing.
        ([Statement::If(inner)], []) if outer.negated && inner.otherwise.is_empty() && fits(inner, BinaryOp::And) => {
            (BinaryOp::And, &mut outer.then)
        }
        _ => return,
    };
    let Some(Statement::If(inner)) = holder.pop() else { unreachable!("it was just matched") };
    outer.terms = [(inner.condition, inner.negated)].into_iter().chain(inner.terms).collect();
    outer.join = join;
    if join == BinaryOp::Or { outer.otherwise = inner.otherwise } else { outer.then = inner.then }
}

fn join_arms(case: &mut Case) {
    let (mut arms, mut positions) = (Vec::<Arm>::new(), FxHashMap::default());
    for arm in std::mem::take(&mut case.arms) {
        match meaning(&arm.body).map(|meaning| *positions.entry(meaning).or_insert(arms.len())) {
            Some(position) if position < arms.len() => arms[position].labels.extend(arm.labels),
            _ => arms.push(arm),
        }
    }
    // A block that is left with nothing to read never runs, so the last arm stays.
    if let Some(&position) = meaning(&case.default).and_then(|it| positions.get(&it)).filter(|_| arms.len() > 1) {
        arms.remove(position);
    }
    case.arms = arms;
}

#[derive(PartialEq, Eq, Hash)]
enum Token {
    Assign(NetId, NodeId),
    If(BinaryOp),
    Term(NodeId, bool),
    Case(NodeId),
    Label(Label),
    End,
}

fn are_alike(ours: &Block, theirs: &Block) -> bool {
    ours.len() == theirs.len() && meaning(ours).is_some_and(|ours| Some(ours) == meaning(theirs))
}

/// A block without its locators. `None` if it does more than assign.
fn meaning(block: &Block) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    spell(block, &mut tokens).map(|()| tokens)
}

fn spell(block: &Block, tokens: &mut Vec<Token>) -> Option<()> {
    for statement in block {
        match statement {
            &Statement::Assign { net, value, .. } => tokens.push(Token::Assign(net, value)),
            Statement::If(branch) => {
                tokens.push(Token::If(branch.join));
                tokens.extend(branch.all_terms().map(|(condition, negated)| Token::Term(condition, negated)));
                spell(&branch.then, tokens)?;
                spell(&branch.otherwise, tokens)?;
            }
            Statement::Case(case) => {
                tokens.push(Token::Case(case.selector));
                for arm in &case.arms {
                    tokens.extend(arm.labels.iter().copied().map(Token::Label));
                    spell(&arm.body, tokens)?;
                }
                spell(&case.default, tokens)?;
            }
            _ => return None,
        }
    }
    tokens.push(Token::End);
    Some(())
}
