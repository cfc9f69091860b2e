//! Definitions that have no text yet, and how they become declarations.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use blowup_poly::expression::{Expression, Node};

use super::spellings::hides;
use crate::declarations::{Body, Declarations, Formula, Meaning, Origin, Restriction, Word};
use crate::error::{ModelError, Place};
use crate::format::write_formula;
use crate::system::SignCondition;
use crate::warning::Warning;

pub(super) enum Content {
    Parameter(Expression),
    Unvalued,
    Function {
        arguments: Vec<String>,
        body: Expression,
    },
    Named(Expression),
    State {
        rate: Expression,
        is_never_negative: bool,
    },
    Refused(ModelError),
}

/// A parameter, with its value if it has one.
impl From<Option<Expression>> for Content {
    fn from(value: Option<Expression>) -> Self {
        value.map_or(Self::Unvalued, Self::Parameter)
    }
}

pub(super) struct Draft {
    pub(super) name: String,
    /// The line of the XML that it comes from.
    pub(super) line: usize,
    pub(super) content: Content,
}

pub(super) struct Translation {
    pub(super) title: Option<String>,
    pub(super) drafts: Vec<Draft>,
    /// The built-in functions that the formulas use, and the time if they use it.
    pub(super) built_in: BTreeSet<&'static str>,
    /// The name that each further spelling means.
    pub(super) spellings: BTreeMap<String, String>,
    pub(super) warnings: Vec<Warning>,
}

impl Translation {
    /// Whether a name hides something built in that a formula uses.
    pub(super) fn has_a_clash(&self) -> bool {
        let mut names = self.drafts.iter().map(|draft| &draft.name);
        names.any(|name| hides(name, &self.built_in))
    }

    pub(super) fn into_declarations(self) -> Result<Declarations, ModelError> {
        let mut declarations = Declarations::default();
        declarations.title = self.title;
        declarations.spellings = self.spellings;
        declarations.warnings = self.warnings;

        let levels = levels(&self.drafts);
        let mut drafts = Vec::from_iter(self.drafts.into_iter().zip(levels));
        drafts.sort_by_key(|(draft, level)| (draft.section(), *level));
        for (draft, _) in drafts {
            draft.declare(&mut declarations)?;
        }
        Ok(declarations)
    }
}

/// For each draft, the longest chain of named formulas below it. A model file has them in that order.
fn levels(drafts: &[Draft]) -> Vec<usize> {
    let mut positions = HashMap::new();
    for (position, draft) in drafts.iter().enumerate() {
        if matches!(draft.content, Content::Named(_)) {
            positions.insert(draft.name.as_str(), position);
        }
    }

    let mut users = vec![Vec::new(); drafts.len()];
    let mut waits_for = vec![0; drafts.len()];
    for (user, draft) in drafts.iter().enumerate() {
        let Content::Named(formula) = &draft.content else {
            continue;
        };
        let mut parts = vec![formula];
        while let Some(part) = parts.pop() {
            if let Node::Name(name) = &part.node
                && let Some(&used) = positions.get(name.as_str())
            {
                users[used].push(user);
                waits_for[user] += 1;
            }
            parts.extend(part.operands());
        }
    }

    let mut levels = vec![0; drafts.len()];
    let mut ready = Vec::from_iter((0..drafts.len()).filter(|&i| waits_for[i] == 0));
    while let Some(used) = ready.pop() {
        for &user in &users[used] {
            levels[user] = levels[user].max(levels[used] + 1);
            waits_for[user] -= 1;
            if waits_for[user] == 0 {
                ready.push(user);
            }
        }
    }
    levels
}

impl Draft {
    fn section(&self) -> usize {
        match self.content {
            Content::Parameter(_) | Content::Unvalued | Content::Refused(_) => 0,
            Content::Function { .. } => 1,
            Content::Named(_) => 2,
            Content::State { .. } => 3,
        }
    }

    fn declare(self, declarations: &mut Declarations) -> Result<(), ModelError> {
        let Self { name, line, .. } = self;
        let formula = |left: String, mut tree: Expression| {
            let mut text = format!("{left} = ");
            write_formula(&mut tree, &mut text);
            let place = Place::new(Some(line), text.into(), tree.span.clone());
            Formula::new(Body::Tree(tree), place)
        };
        let word = Word {
            place: Place::new(Some(line), name.as_str().into(), 0..name.len()),
            text: name.clone(),
        };

        let meaning = match self.content {
            Content::Parameter(value) => Meaning::Value(Origin::Parameter, formula(name, value)),
            Content::Named(value) => Meaning::Value(Origin::Named, formula(name, value)),
            Content::Function { arguments, body } => Meaning::Function {
                body: formula(format!("{name}({})", arguments.join(", ")), body),
                arguments,
            },
            Content::State {
                rate,
                is_never_negative,
            } => {
                if is_never_negative {
                    declarations.domain.signs.push(Restriction {
                        state: word.clone(),
                        condition: SignCondition::NonNegative,
                        place: word.place.clone(),
                    });
                }
                Meaning::State(formula(format!("{name}'"), rate))
            }
            Content::Unvalued => Meaning::Unvalued,
            Content::Refused(error) => Meaning::Refused(error),
        };
        declarations.define(word, meaning)
    }
}
