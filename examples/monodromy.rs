//! A monodromy breakup from the library's pieces: `cargo run --release --example monodromy`.

fn main() -> Result<(), transect::Error> {
    let input = transect::Input::parse("(y^2 - x^3 - x) * (x^2 + y^2 - 4) * (x + y);")?;
    let first = transect::movable(&input).seed(1).run()?;
    let set = first.move_to(&first.random_plane(0))?;

    // Each point starts in an orbit of its own, and each loop joins some.
    let mut orbits: Vec<Vec<usize>> =
        (0..set.witness_set().points().count()).map(|p| vec![p]).collect();
    let mut degrees = Vec::new();
    for round in 1..100 {
        let images =
            set.permutation(&[set.random_plane(2 * round), set.random_plane(2 * round + 1)])?;
        for (point, image) in images.into_iter().enumerate() {
            let joined =
                orbits.extract_if(.., |orbit| orbit.contains(&point) || orbit.contains(&image));
            let joined: Vec<_> = joined.flatten().collect();
            if joined.is_empty() {
                continue;
            }
            let test = set.trace_test(&joined)?;
            if test.passes {
                println!(
                    "loop {round}: points {joined:?} are a component, to {:.0e}",
                    test.residual
                );
                degrees.push(joined.len());
            } else {
                orbits.push(joined);
            }
        }
        if orbits.is_empty() {
            break;
        }
    }
    degrees.sort_unstable();
    assert_eq!(degrees, [1, 2, 3]);
    Ok(())
}

#[test]
fn finds_the_three_factors() {
    main().unwrap();
}
