//! The tables that set us beside the peers.

use blowup_examples::{have_the_same_curves, model, panels, path, system};
use blowup_landscape::{Model, Polynomial};

use crate::Arguments;
use crate::formulations::{self, listed, names};
use crate::process::{Run, Runner};

/// The irreducible factors of the hypersurface part of each ideal, as text in the model's parameters.
fn hypersurfaces<'a>(
    model: &Model,
    ideals: impl Iterator<Item = Vec<&'a str>>,
) -> Option<Vec<String>> {
    let (n, mut factors) = (model.states().len(), Vec::new());
    for generators in ideals {
        let generators: Vec<Polynomial> = generators
            .iter()
            .map(|g| names(n + model.axes().len()).parse(g).ok())
            .collect::<Option<_>>()?;
        let eliminated = generators
            .iter()
            .filter(|g| g.variables().iter().all(|&v| v >= n));
        factors.extend(
            eliminated
                .fold(Polynomial::zero(), |gcd, g| gcd.gcd(g))
                .rename(|v| v - n)
                .factor()
                .into_iter()
                .map(|f| f.polynomial),
        );
    }
    factors.sort_by(Polynomial::cmp_simplicity);
    factors.dedup();
    Some(
        factors
            .iter()
            .map(|f| model.parameters().display(f).to_string())
            .collect(),
    )
}

/// The polynomials between the brackets of msolve's output.
fn msolve_basis(output: &str) -> Vec<&str> {
    output
        .rsplit_once('[')
        .and_then(|(_, list)| list.split_once(']'))
        .map_or(Vec::new(), |(list, _)| {
            list.split(',').filter(|p| !p.trim().is_empty()).collect()
        })
}

pub struct Comparison {
    pub arguments: Arguments,
    pub disagreements: usize,
}

impl Comparison {
    fn runner(&self, patience: f64) -> Runner {
        Runner {
            limit: self.arguments.limit * patience,
            threads: self.arguments.threads,
        }
    }

    fn msolve(&self, patience: f64, options: &[&str], input: &str) -> Run {
        let threads = self.arguments.threads.to_string();
        self.runner(patience).run(
            &self.arguments.msolve,
            &[&["-f", "in", "-g", "2", "-t", &threads], options].concat(),
            input,
        )
    }

    /// msolve takes one system at a time, so its runs are added up.
    fn msolve_boundaries(&self, model: &Model) -> Run {
        let (n, mut total) = (model.states().len(), (0.0, None::<f64>, String::new()));
        for system in formulations::split_systems(model)
            .iter()
            .filter(|system| system.iter().all(|p| !p.is_constant()))
        {
            match self.msolve(
                1.0,
                &["-e", &n.to_string()],
                &formulations::msolve(system, &names(n + model.axes().len())),
            ) {
                Run::Finished {
                    seconds,
                    megabytes,
                    output,
                } => {
                    total = (
                        total.0 + seconds,
                        total.1.into_iter().chain(megabytes).reduce(f64::max),
                        total.2 + &output + "\0",
                    )
                }
                other => return other,
            }
        }
        Run::Finished {
            seconds: total.0,
            megabytes: total.1,
            output: total.2,
        }
    }

    pub fn boundaries(&mut self) {
        println!(
            "| figure | blowup, computing | Macaulay2, computing | blowup | Singular | msolve |\n|---|---|---|---|---|---|"
        );
        for panel in panels() {
            let (model, runner) = (model(&panel.name), self.runner(1.0));
            let ours = runner.ours("boundaries", &panel.name);
            // Macaulay2 is slow to start, so beside it each side is charged for its computation alone.
            let macaulay2 = runner
                .run("M2", &["--script", "in"], &formulations::macaulay2(&model))
                .self_timed();
            let computation = ours.clone().self_timed();
            let (singular, msolve) = (
                runner.run("Singular", &["-q", "in"], &formulations::singular(&model)),
                self.msolve_boundaries(&model),
            );
            let answers = [
                macaulay2.output().and_then(|output| {
                    hypersurfaces(&model, [output.lines().skip(1).collect()].into_iter())
                }),
                singular.output().and_then(|output| {
                    hypersurfaces(
                        &model,
                        output.lines().map(|ideal| ideal.split(',').collect()),
                    )
                }),
                msolve
                    .output()
                    .and_then(|output| hypersurfaces(&model, output.split('\0').map(msolve_basis))),
            ];
            let mut cells = Vec::new();
            for ((peer, run), answer) in [
                ("macaulay2", macaulay2),
                ("singular", singular),
                ("msolve", msolve),
            ]
            .iter()
            .zip(answers)
            {
                let own: Vec<String> = ours
                    .output()
                    .unwrap_or_default()
                    .lines()
                    .skip(1)
                    .map(str::to_owned)
                    .collect();
                let on_sphere = |answer: &[String]| {
                    *peer == "macaulay2" && have_the_same_curves(&model, &own, answer)
                };
                let same = |_: &str| {
                    answer
                        .as_ref()
                        .is_some_and(|answer| *answer == own || on_sphere(answer))
                };
                let ours = if *peer == "macaulay2" {
                    &computation
                } else {
                    &ours
                };
                cells.push(run.against(ours, same, &mut self.disagreements));
                if let Some(answer) = answer.filter(|_| self.arguments.record) {
                    std::fs::write(
                        path(&format!("reference/boundaries/{}.{peer}.txt", panel.name)),
                        answer.join("\n") + "\n",
                    )
                    .expect("the folder is writable");
                }
            }
            println!(
                "| {} | {} | {} | {} | {} |",
                panel.figure,
                computation.cell(),
                cells[0],
                ours.cell(),
                cells[1..].join(" | ")
            );
        }
    }

    pub fn groebner(&mut self) {
        println!("| Gröbner basis | blowup | msolve | Singular |\n|---|---|---|---|");
        for name in ["katsura-9", "cyclic-7", "eco-10"] {
            let polynomials = system(&path(&format!("systems/{name}.txt"))).polynomials;
            let (ours, names) = (
                Run::averaged(|| self.runner(1.0).ours("groebner", name)),
                names(polynomials.len()),
            );
            let count = ours
                .output()
                .and_then(|output| output.trim().parse::<usize>().ok());
            let msolve = Run::averaged(|| {
                self.msolve(10.0, &[], &formulations::msolve(&polynomials, &names))
            });
            let (variables, ideal, cores) = (
                names.names().join(","),
                listed(&polynomials, &names, ","),
                self.arguments.threads,
            );
            let script = format!(
                "LIB \"modstd.lib\"; int old = setcores({cores}); ring r = 0, ({variables}), dp; ideal I = {ideal}; size(modStd(I, 0)); quit;\n"
            );
            let singular = self.runner(10.0).run("Singular", &["-q", "in"], &script);
            let msolve = msolve.against(
                &ours,
                |output| Some(msolve_basis(output).len()) == count,
                &mut self.disagreements,
            );
            println!(
                "| {name} | {} | {msolve} | {} |",
                ours.cell(),
                singular.against(
                    &ours,
                    |output| output.trim().parse().ok() == count,
                    &mut self.disagreements
                )
            );
        }
    }

    pub fn solve(&mut self) {
        println!("| `solve` | blowup | `phc -b` |\n|---|---|---|");
        for name in ["katsura-9", "cyclic-7", "eco-10"] {
            let polynomials = system(&path(&format!("systems/{name}.txt"))).polynomials;
            let input = format!(
                "{}\n{};\n",
                polynomials.len(),
                listed(&polynomials, &names(polynomials.len()), ";\n")
            );
            let (ours, tasks) = (
                Run::averaged(|| self.runner(1.0).ours("solve", name)),
                format!("-t{}", self.arguments.threads),
            );
            let options = [
                &["-b"],
                &[&tasks[..]][..usize::from(self.arguments.threads > 1)],
                &["in", "out"],
            ]
            .concat();
            // Solutions with a zero coordinate are counted in a block of their own.
            let regular = |output: &str| -> usize {
                let counts = output
                    .lines()
                    .filter_map(|line| line.strip_prefix("Number of regular solutions"));
                counts
                    .filter_map(|rest| rest.trim_matches([' ', ':', '.']).parse::<usize>().ok())
                    .sum()
            };
            let count = ours
                .output()
                .and_then(|output| output.trim().parse::<usize>().ok());
            let same = |output: &str| Some(regular(output)) == count;
            // PHCpack is randomised, and now and then miscounts. Such a run is reported, and repeated once.
            let mut phc = self.runner(10.0).run("phc", &options, &input);
            let other = phc.output().filter(|output| !same(output)).map(regular);
            if other.is_some() {
                phc = self.runner(10.0).run("phc", &options, &input);
            }
            let remark = other
                .map(|other| format!(", after a run that counted {other}"))
                .unwrap_or_default();
            println!(
                "| {name} | {} | {}{remark} |",
                ours.cell(),
                phc.against(&ours, same, &mut self.disagreements)
            );
        }
    }
}
