//! Groups of variables that no wall links to the others.

use blowup_poly::Polynomial;

use super::part::Part;
use crate::regions::Partition;

/// Some variables and their walls. Within a group, a variable is named by its place in the list.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub(super) variables: Vec<usize>,
    pub(super) walls: Vec<Wall>,
    pub(super) part: Part,
}

#[derive(Clone, Debug)]
pub(super) struct Wall {
    /// The place among the walls of all groups.
    pub(super) index: usize,
    pub(super) polynomial: Polynomial,
}

impl Group {
    /// The group of these variables, with each wall that may vanish and has no other variable.
    pub(super) fn new(variables: Vec<usize>, walls: &[Polynomial], part: &Part) -> Self {
        let mut places = vec![None; part.dimension()];
        for (place, &variable) in variables.iter().enumerate() {
            places[variable] = Some(place);
        }

        let mut own = Vec::new();
        for (index, wall) in walls.iter().enumerate() {
            let belongs = wall.variables().iter().all(|&v| places[v].is_some());
            if belongs && !part.avoids(wall) {
                let polynomial = wall.rename(|v| places[v].unwrap_or_default());
                own.push(Wall { index, polynomial });
            }
        }

        Self {
            part: part.select(&variables),
            variables,
            walls: own,
        }
    }

    /// Whether some wall has the variable at this place.
    pub(super) fn uses(&self, place: usize) -> bool {
        self.walls.iter().any(|w| w.polynomial.degree_in(place) > 0)
    }

    /// The smallest groups that hold all walls which may vanish in the part.
    pub(super) fn independent(walls: &[Polynomial], part: &Part) -> Vec<Self> {
        let mut linked = Partition::new(part.dimension());
        for wall in walls.iter().filter(|wall| !part.avoids(wall)) {
            let variables = Vec::from_iter(wall.variables());
            for pair in variables.windows(2) {
                linked.join(pair[0], pair[1]);
            }
        }

        let classes = linked.classes().into_iter();
        classes
            .map(|variables| Self::new(variables, walls, part))
            .filter(|group| !group.walls.is_empty())
            .collect()
    }
}
