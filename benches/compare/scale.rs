//! The tables with no peer: threads, points a second, and growth with the size of the model.

use crate::process::Runner;

/// One thread and two take turns so many times, and the best time of each is kept.
const ROUNDS: usize = 3;

pub fn targets() {
    println!("| work | one thread | two threads | speed-up |\n|---|---|---|--:|");
    let on = |threads| Runner {
        limit: 0.0,
        threads,
    };
    let landscapes = [
        "quadratic-3-states",
        "quintic-2-states",
        "species-6",
        "species-8",
        "species-3-parameters",
    ]
    .map(|name| ("landscape", name));
    for (job, name) in [("panels", "Figure 3"), ("panels", "the other 22")]
        .into_iter()
        .chain(landscapes)
        .chain([
            ("boundaries", "quadratic-4-states"),
            ("groebner", "katsura-9"),
            ("solve", "cyclic-7"),
        ])
    {
        let rounds: Vec<_> = (0..ROUNDS)
            .map(|_| [1, 2].map(|threads| on(threads).ours(job, name)))
            .collect();
        let [one, two] = [0, 1].map(|side| {
            rounds
                .iter()
                .map(|round| &round[side])
                .min_by(|a, b| a.seconds().total_cmp(&b.seconds()))
                .expect("there are rounds")
        });
        println!(
            "| {job}: {name} | {} | {} | {:.2} |",
            one.cell(),
            two.cell(),
            one.seconds() / two.seconds()
        );
    }
    println!("\n| work on one core | points | points a second | whole run |\n|---|--:|--:|---|");
    for (job, name, count) in [
        ("membership", "four-competitors", 1_000_000),
        ("membership", "spatial-quadratic-c", 1_000_000),
        ("membership", "quadratic-3-states", 1_000_000),
        ("membership", "species-8", 1_000_000),
        ("membership", "quintic-2-states", 1_000_000),
        ("classify", "quadratic-3-states", 5000),
        ("classify", "may-leonard", 5000),
        ("classify", "spatial-quadratic-c", 5000),
        ("classify", "spatial-quadratic-a", 5000),
        ("reasons", "quadratic-3-states", 200),
    ] {
        let run = on(1).ours(&format!("{job}:{count}"), name);
        println!(
            "| {job}: {name} | {count} | {} | {} |",
            run.output().unwrap_or("failed").trim(),
            run.cell()
        );
    }
}

pub fn growth() {
    println!(
        "| states | degree | parameters | method | highest boundary degree | regions | two threads |\n|--:|--:|--:|---|--:|--:|---|"
    );
    for name in [
        "2-2-2", "2-3-2", "2-5-2", "3-2-1", "4-2-1", "3-3-1", "3-2-2", "4-2-2", "2-2-3", "2-2-4",
        "2-3-3",
    ] {
        let run = Runner {
            limit: 0.0,
            threads: 2,
        }
        .ours("landscape", name);
        println!(
            "| {} | {} | {} |",
            name.replace('-', " | "),
            run.output().unwrap_or("- | - | -").trim(),
            run.cell()
        );
    }
}
