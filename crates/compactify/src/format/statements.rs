//! What each line of a model file declares.

use std::cell::OnceCell;
use std::collections::HashSet;

use blowup_poly::expression::leading_name;

use super::derivatives::{Derivative, words_of};
use super::formula::{self, LOGIC};
use super::inequalities::add_conditions;
use super::keywords::{Kind, Own};
use super::lists::{add_sweeps, assignments, assignments_to_states};
use super::piece::{Piece, is_name};
use crate::declarations::{
    Assignment, Constraint, Declarations, Edition, Formula, Meaning, Origin, Weight,
};
use crate::error::ModelError;
use crate::warning::{Warning, WarningKind};

pub(super) fn read(lines: &[Piece], declarations: &mut Declarations) -> Result<(), ModelError> {
    let mut reader = Reader {
        keywords_in_formulas: keywords_in_formulas(lines),
        lines,
        words: OnceCell::new(),
        declarations,
    };
    for line in lines {
        reader.line(line)?;
    }
    Ok(())
}

/// Those of our keywords that stand after the start of some line, and so are names in this model.
fn keywords_in_formulas(lines: &[Piece]) -> HashSet<String> {
    let mut found = HashSet::new();
    for line in lines {
        let tail = line.tail();
        for word in tail
            .text()
            .split(|c: char| !c.is_alphanumeric() && c != '_')
        {
            let name = leading_name(word.trim_start_matches(|c: char| c.is_ascii_digit()));
            if Own::named(name).is_some() {
                found.insert(name.to_lowercase());
            }
        }
    }
    found
}

struct Reader<'a> {
    keywords_in_formulas: HashSet<String>,
    lines: &'a [Piece],
    /// The names that the lines write. Only an equation of higher order needs them.
    words: OnceCell<HashSet<String>>,
    declarations: &'a mut Declarations,
}

impl Reader<'_> {
    fn line(&mut self, line: &Piece) -> Result<(), ModelError> {
        let keyword = line.head();
        let rest = line.tail();

        match Kind::of(line) {
            Kind::Definition => match self.own_statement_in_disguise(line) {
                Some(own) => self.own_statement(own, &rest),
                None => self.definition(line),
            },
            Kind::Own(own) => self.own_statement(own, &rest),
            Kind::Parameters => self.parameters(&rest),
            Kind::Initial => {
                let items = assignments_to_states(&rest)?;
                let names = items.into_iter().map(|item| item.name);
                self.declarations.initialised.extend(names);
                Ok(())
            }
            Kind::Auxiliary => {
                self.declarations.outputs.extend(output(&rest));
                Ok(())
            }
            Kind::Noise => {
                let refusal = Meaning::Refused(keyword.unsupported("this is Wiener noise"));
                for item in assignments(&rest)? {
                    self.declarations.define(item.name, refusal.clone())?;
                }
                Ok(())
            }
            Kind::RefusedOnUse(why) => {
                let refusal = Meaning::Refused(keyword.unsupported(why));
                self.declarations.define(rest.head().word()?, refusal)
            }
            Kind::Options | Kind::Ignored => Ok(()),
            Kind::Refused(why) => Err(keyword.unsupported(why)),
            Kind::Unknown => {
                Err(keyword
                    .expected("a statement, such as `par`, `sweep` or `domain`, or an equation"))
            }
        }
    }

    /// `constraint (y) = 0` has the form of a function. It is one only if the model uses it.
    fn own_statement_in_disguise(&mut self, line: &Piece) -> Option<Own> {
        let keyword = line.head();
        let own = Own::named(keyword.text())?;
        if self.declarations.edition == Edition::First {
            return None;
        }

        let rest = line.tail();
        let is_a_name = self
            .keywords_in_formulas
            .contains(&keyword.text().to_lowercase());
        if rest.text().starts_with('=') && !is_a_name {
            let message = format!(
                "this defines a name `{}` that nothing uses; for the statement, drop the `=`",
                keyword.text()
            );
            self.warn(WarningKind::Ignored, message, &keyword);
        }

        let [left, _] = rest.split_once("=").unwrap_or([rest.clone(), rest.clone()]);
        let is_function = is_a_name && (arguments(&left).is_some() || left.text() == "(0)");
        let is_statement = rest.text().starts_with(['(', '-', '−', '+']) && !is_function;
        is_statement.then_some(own)
    }

    fn own_statement(&mut self, own: Own, list: &Piece) -> Result<(), ModelError> {
        let declarations = &mut *self.declarations;
        match own {
            Own::Sweep => add_sweeps(list, &mut declarations.sweeps)?,
            Own::Domain => add_conditions(list, &mut declarations.domain)?,
            Own::Constraint => {
                for item in list.unbracketed().items() {
                    declarations
                        .constraints
                        .push(constraint(&item.unbracketed())?);
                }
            }
            Own::Weights => {
                for item in assignments_to_states(list)? {
                    let weight = item.value.and_then(|value| value.text().parse().ok());
                    declarations.weights.push(Weight::new(item.name, weight)?);
                }
            }
        }
        Ok(())
    }

    fn parameters(&mut self, list: &Piece) -> Result<(), ModelError> {
        for item in assignments(list)? {
            let Some(value) = item.value else {
                self.declarations.define(item.name, Meaning::Unvalued)?;
                continue;
            };

            let mut formula = formula::parse(&value)?;
            if self.declarations.is_for_xppaut {
                formula.rivals.extend(formula::as_leading_number(&value));
            }
            let meaning = Meaning::Value(Origin::Parameter, formula);
            self.declarations.define(item.name, meaning)?;
        }
        Ok(())
    }

    fn definition(&mut self, line: &Piece) -> Result<(), ModelError> {
        let Some([left, right]) = line.split_once("=") else {
            return Err(line.expected("an equation, such as x' = x^2"));
        };
        let is_derived = left.text().starts_with('!');
        let left = left.after(usize::from(is_derived));

        let head = left.head();
        let tail = left.tail();
        let form = tail.text().replace(char::is_whitespace, "").to_lowercase();
        let is_initial = form.trim_start_matches('\'') == "(0)";
        if !form.is_empty() && !is_initial {
            self.doubt_space(&left);
        }
        if let Some(derivative) = Derivative::of(&left) {
            return self.equation(&derivative, &right);
        }

        match form.as_str() {
            _ if is_initial => {
                self.declarations.initialised.extend(head.word().ok());
                Ok(())
            }
            "" => {
                let origin = if is_derived {
                    Origin::Derived
                } else {
                    Origin::Named
                };
                self.define_lazily(&head, &right, |formula| Meaning::Value(origin, formula))
            }
            _ => match arguments(&tail) {
                Some(arguments) => {
                    self.define_lazily(&head, &right, |body| Meaning::Function { arguments, body })
                }
                None => Err(left.expected("x', dx/dt, a name or f(x) before `=`")),
            },
        }
    }

    fn equation(&mut self, derivative: &Derivative, rate: &Piece) -> Result<(), ModelError> {
        let name = derivative.state.word()?;
        let rate = formula::parse(rate)?;
        if derivative.order == 1 {
            return self.declarations.define(name, Meaning::State(rate));
        }

        let words = self.words.get_or_init(|| words_of(self.lines));
        derivative.define(rate, words, self.declarations)
    }

    /// A condition that cannot be parsed is an error only if an equation uses it.
    fn define_lazily(
        &mut self,
        name: &Piece,
        text: &Piece,
        meaning: impl FnOnce(Formula) -> Meaning,
    ) -> Result<(), ModelError> {
        let meaning = match formula::parse(text) {
            Ok(formula) => meaning(formula),
            Err(error) if is_conditional(text) => Meaning::Refused(error),
            Err(error) => return Err(error),
        };
        self.declarations.define(name.word()?, meaning)
    }

    /// XPPAUT takes a name with a space after it for a keyword, unless `=` comes next.
    fn doubt_space(&mut self, left: &Piece) {
        let after_name = &left.text()[left.head().text().len()..];
        if self.declarations.is_for_xppaut && after_name.starts_with(' ') {
            let message = "XPPAUT does not read this definition, for the space after its name";
            self.warn(WarningKind::Xppaut, message.to_owned(), left);
        }
    }

    fn warn(&mut self, kind: WarningKind, message: String, piece: &Piece) {
        let warning = Warning::new(kind, message, &piece.place);
        self.declarations.warnings.push(warning);
    }
}

/// What an `aux` line assigns, if that can be read.
fn output(text: &Piece) -> Option<Assignment> {
    let [name, value] = text.split_once("=")?;
    Some(Assignment {
        name: name.word().ok()?,
        value: formula::parse(&value).ok()?,
    })
}

fn is_conditional(formula: &Piece) -> bool {
    let text = formula.text().replace(' ', "").to_lowercase();
    text.contains(LOGIC) || text.contains(")then(")
}

/// The names in `(x, y)`.
fn arguments(list: &Piece) -> Option<Vec<String>> {
    let text = list.text().replace(char::is_whitespace, "");
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;

    let names: Vec<String> = inside.split(',').map(str::to_owned).collect();
    names.iter().all(|name| is_name(name)).then_some(names)
}

fn constraint(item: &Piece) -> Result<Constraint, ModelError> {
    let mut depth = 0;
    for (at, c) in item.text().char_indices() {
        depth += i32::from(c == '(') - i32::from(c == ')');
        if depth > 0 || !LOGIC.contains(&c) && c != '!' {
            continue;
        }

        // A comparison of constants is allowed in brackets, but an inequality is no constraint.
        if c != '=' {
            break;
        }
        return Ok(Constraint {
            left: formula::parse(&item.slice(0, at))?,
            right: formula::parse(&item.after(at + 1))?,
            place: item.place.clone(),
        });
    }
    Err(item.expected("an equation"))
}
