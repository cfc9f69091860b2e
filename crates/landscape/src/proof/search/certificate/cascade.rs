//! The search for a cascade of steps, each of which bounds some more states.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use blowup_poly::{Interrupted, Monomial};

use super::assembly::{assemble, in_lowest_terms};
use super::step::Candidate;
use super::strict::Inequalities;
use super::ties;
use crate::proof::check::{Absorber, Site, accepted, check_step};
use crate::proof::evidence::{GrowthStep, Tie};
use crate::proof::search::ansatz::allowance::{Allowance, Stop, unless_spent};
use crate::proof::search::ansatz::cone::{Cone, Vector};
use crate::proof::search::ansatz::lift::{Symbolic, row_at};
use crate::proof::search::ansatz::memory::Setting;
use crate::proof::search::ansatz::shapes::{Effort, Shape, shapes};
use crate::proof::search::ansatz::template::{Role, Template};
use crate::proof::search::context::Context;
use crate::proof::search::units::Units;

/// The operations for each form, and for all energies of one search together.
const FORM_WORK: usize = 50_000_000;
const ENERGY_WORK: usize = 6_000_000;
/// What a term of a template costs to make, in those operations.
const TEMPLATE_TERM: usize = 20;

/// Steps that bound every state not yet `bounded`, and that the checker has accepted one by one.
pub(super) fn search(
    context: &Context,
    effort: Effort,
    bounded: &[bool],
) -> Result<Option<Vec<GrowthStep>>, Interrupted> {
    let site = context.site();
    let mut cascade = Cascade {
        context,
        effort,
        bounded: bounded.to_vec(),
        goal: bounded.len(),
        units: OnceCell::new(),
    };
    let mut for_energies = Allowance::new(ENERGY_WORK, site.budget);

    let mut steps = Vec::new();
    while cascade.bounded.contains(&false) {
        let Some(step) = cascade.next_step(&mut for_energies)? else {
            return Ok(None);
        };
        for power in &step.powers {
            cascade.bounded[power.state.position()] = true;
        }
        steps.push(step);
    }
    Ok(Some(steps))
}

/// One step that bounds some of the first `goal` states.
pub(in crate::proof::search) fn one_step(
    context: &Context,
    effort: Effort,
    bounded: &[bool],
    goal: usize,
) -> Result<Option<GrowthStep>, Interrupted> {
    let cascade = Cascade {
        context,
        effort,
        bounded: bounded.to_vec(),
        goal,
        units: OnceCell::new(),
    };
    cascade.next_step(&mut Allowance::new(ENERGY_WORK, context.site().budget))
}

struct Cascade<'c, 'a> {
    context: &'c Context<'a>,
    effort: Effort,
    bounded: Vec<bool>,
    /// Only so many states, from the first on, are to be bounded.
    goal: usize,
    units: OnceCell<Vec<i32>>,
}

/// What the cone of a template can keep.
enum Support {
    /// Everything that is hoped for. These rays together are positive at those atoms.
    Full(Vec<Vector>),
    /// Not these atoms.
    Lacks(Vec<usize>),
}

/// What floating point makes of a template.
enum Attempt {
    Found(Box<GrowthStep>),
    Hopeless,
    /// The template has equations, which only the exact method can meet.
    Open,
}

impl Cascade<'_, '_> {
    fn site(&self) -> Site<'_> {
        self.context.site()
    }

    fn units(&self) -> &[i32] {
        self.units
            .get_or_init(|| Units::natural(self.site()).exponents())
    }

    fn next_step(&self, for_energies: &mut Allowance) -> Result<Option<GrowthStep>, Interrupted> {
        let open: Vec<usize> = (0..self.goal).filter(|&i| !self.bounded[i]).collect();
        let charts = match self.effort {
            Effort::Energies => self.context.balance_charts()?,
            Effort::Sums | Effort::Quick | Effort::Forms | Effort::Logarithms => &[],
        };

        for shape in shapes(
            self.site().system(),
            &open,
            self.effort,
            charts,
            self.units(),
        ) {
            let step = if shape.is_form() {
                self.step_of(shape, &mut Allowance::new(FORM_WORK, self.site().budget))
            } else {
                self.step_of(shape, for_energies)
            };
            if let Some(step) = unless_spent(step)? {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// Starts by hoping for every state and every dissipative term, and gives up those that the cone
    /// cannot keep.
    fn step_of(&self, shape: Shape, work: &mut Allowance) -> Result<Option<GrowthStep>, Stop> {
        let site = self.site();
        let mut setting = Setting {
            bounded: self.bounded.clone(),
            shape,
            weak: BTreeSet::new(),
        };

        while !setting.shape.exponents.is_empty() {
            work.spend(1)?;
            let Some(template) = self.template(&setting)? else {
                break;
            };
            let terms: usize = template.rows.iter().map(|row| row.entries.len()).sum();
            work.spend(TEMPLATE_TERM * terms)?;

            let ties = self.ties(&setting.shape, &template, work)?;
            let rows = self.untied_rows(&template, &ties);
            let at_point: Vec<Vector> = rows.iter().map(|row| row_at(site, row)).collect();

            if self.is_too_costly_exactly(&setting.shape) {
                match self.with_room_to_spare(&setting, &template, &at_point, work)? {
                    Attempt::Found(step) => return Ok(Some(*step)),
                    Attempt::Hopeless => return Ok(None),
                    Attempt::Open => {}
                }
            }

            let mut cone = Cone::new(&at_point, &template.ranges(), work)?;

            let needed = needed_atoms(&template, &ties);
            match support(&mut cone, &needed, work)? {
                Support::Lacks(atoms) => give_up(&template, &atoms, &mut setting),
                Support::Full(rays) => {
                    let candidate = Candidate {
                        site,
                        setting: &setting,
                        template: &template,
                        rows,
                        needed: needed.concat(),
                        ties,
                        true_walls: &self.context.toolbox.true_walls,
                    };
                    return candidate.step(cone, rays, self.units(), work);
                }
            }
        }
        Ok(None)
    }

    /// The exact method finds plainer certificates, and those with no room to spare. But it is slow
    /// among many inequalities of means.
    fn is_too_costly_exactly(&self, shape: &Shape) -> bool {
        let is_a_quick_point = self.effort == Effort::Quick && !self.site().is_region();
        shape.means.is_some() && (shape.has_gram_matrix() || is_a_quick_point)
    }

    /// Tries floating point on a template with inequalities of means.
    fn with_room_to_spare(
        &self,
        setting: &Setting,
        template: &Template,
        rows: &[Vector],
        work: &mut Allowance,
    ) -> Result<Attempt, Stop> {
        let site = self.site();

        // On a region, each slack that varies would be a wall made of rounded numbers.
        let mut entries = template.rows.iter().flat_map(|row| row.entries.values());
        if site.is_region() && entries.any(|entry| !entry.is_constant()) {
            return Ok(Attempt::Hopeless);
        }
        let Some(inequalities) = Inequalities::new(template, rows, self.units()) else {
            return Ok(Attempt::Open);
        };

        for solution in inequalities.solutions(work)? {
            let solution = in_lowest_terms(template, solution);
            let step = assemble(&setting.shape, template, &[solution], &[]);
            if accepted(check_step(site, &setting.bounded, &step))?.is_some() {
                return Ok(Attempt::Found(Box::new(step)));
            }
        }
        Ok(Attempt::Hopeless)
    }

    fn template(&self, setting: &Setting) -> Result<Option<Arc<Template>>, Interrupted> {
        let templates = &self.context.toolbox.certificates.templates;
        templates.try_get(
            setting.clone(),
            |Setting {
                 bounded,
                 shape,
                 weak,
             }| { Ok(Template::new(self.site(), bounded, shape, weak)?.map(Arc::new)) },
        )
    }

    fn unbounded_part(&self, monomial: &Monomial) -> Monomial {
        monomial.retain(|v| self.bounded.get(v) == Some(&false))
    }

    /// A tie for each monomial of the template that has one.
    fn ties(
        &self,
        shape: &Shape,
        template: &Template,
        work: &mut Allowance,
    ) -> Result<Vec<Tie>, Stop> {
        if self.effort != Effort::Logarithms || shape.has_gram_matrix() || shape.means.is_some() {
            return Ok(Vec::new());
        }
        let absorber = Absorber {
            bounded: &self.bounded,
            exponents: &shape.exponents,
            dissipative: template.dissipative.clone(),
        };

        let heavy = template
            .rows
            .iter()
            .map(|row| self.unbounded_part(&row.monomial));
        let mut found = Vec::new();
        for monomial in heavy.collect::<BTreeSet<_>>() {
            found.extend(ties::find(self.site(), &absorber, &monomial, work)?);
        }
        Ok(found)
    }

    fn untied_rows<'t>(&self, template: &'t Template, ties: &[Tie]) -> Vec<&'t Symbolic> {
        let is_tied = |m: &Monomial| {
            ties.iter()
                .any(|tie| tie.monomial == self.unbounded_part(m))
        };
        let untied = template.rows.iter().filter(|row| !is_tied(&row.monomial));
        untied.map(|row| &row.entries).collect()
    }
}

/// The atoms that must be positive: those that make `V` proper or a form definite, and then the
/// dissipative terms that are counted on.
fn needed_atoms(template: &Template, ties: &[Tie]) -> [Vec<usize>; 2] {
    let mut tops = Vec::new();
    let mut helpers = Vec::new();

    for (index, atom) in template.atoms.iter().enumerate() {
        match &atom.role {
            Role::Power => tops.push(index),
            Role::Gram { row, column, .. } if row == column => tops.push(index),
            Role::Dissipative(monomial) => {
                let is_part = ties
                    .iter()
                    .flat_map(|tie| &tie.parts)
                    .any(|p| p.monomial == *monomial);
                if is_part || template.leans && template.dissipative.contains(monomial) {
                    helpers.push(index);
                }
            }
            _ => {}
        }
    }
    [tops, helpers]
}

/// Goes through the groups of atoms in turn, and stops at the first that cannot be kept whole.
fn support(cone: &mut Cone, groups: &[Vec<usize>], work: &mut Allowance) -> Result<Support, Stop> {
    let mut rays: Vec<Vector> = Vec::new();
    let mut covered = BTreeSet::new();

    for group in groups {
        let mut lacking: Vec<usize> = group.iter().copied().filter(|&a| cone.is_dead(a)).collect();
        if !lacking.is_empty() {
            return Ok(Support::Lacks(lacking));
        }

        for &atom in group {
            if covered.contains(&atom) {
                continue;
            }
            match cone.ray_through(atom, work)? {
                Some(ray) => {
                    covered.extend(ray.keys().copied());
                    rays.push(ray);
                }
                None => lacking.push(atom),
            }
        }
        if !lacking.is_empty() {
            return Ok(Support::Lacks(lacking));
        }
    }
    Ok(Support::Full(rays))
}

/// Takes the states and the dissipative terms of these atoms out of what is hoped for.
fn give_up(template: &Template, atoms: &[usize], setting: &mut Setting) {
    for atom in atoms.iter().map(|&index| &template.atoms[index]) {
        let states = atom.polynomial.variables();
        match &atom.role {
            Role::Dissipative(monomial) => {
                setting.weak.insert(monomial.clone());
            }
            _ if atom.is_in_function() && states.len() == 1 => {
                setting
                    .shape
                    .exponents
                    .retain(|state, _| !states.contains(state));
            }
            _ => setting.shape.exponents.clear(),
        }
    }
}
