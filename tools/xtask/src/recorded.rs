//! The XT's figures as docs/performance.md records them. A run there repeats exactly, so a higher
//! one is a change for the worse.

use std::collections::BTreeMap;

const PAGE: &str = include_str!("../../../docs/performance.md");
const MOST_GROWTH: f64 = 1.02;

/// By driver and workload: a figure for each DOS, or one for all.
fn figures(page: &str) -> BTreeMap<(String, String), Vec<f64>> {
    let clocks =
        page.split("\n## ").find(|section| section.starts_with("Clocks")).unwrap_or_default();
    let cells = |line: &str| {
        Vec::from_iter(line.split('|').map(|cell| cell.replace(['*', '`'], "").trim().to_owned()))
    };
    let mut figures = BTreeMap::new();
    for table in clocks.split("\n\n").filter(|paragraph| paragraph.starts_with('|')) {
        let rows = Vec::from_iter(table.lines().map(cells));
        for row in &rows[2..] {
            for (workload, cell) in rows[0].iter().zip(row).skip(2) {
                let numbers = cell
                    .split('/')
                    .filter_map(|number| number.trim().replace(',', "").parse().ok());
                figures.insert((row[1].clone(), workload.clone()), numbers.collect());
            }
        }
    }
    figures
}

/// A complaint if it is too slow. `system` counts from 0; what is not recorded is not held.
pub fn check(driver: &str, workload: &str, system: usize, clocks: f64) -> Option<String> {
    let figures = figures(PAGE).remove(&(driver.into(), workload.into()))?;
    let recorded = figures.get(system).or(figures.first())?;
    (clocks > recorded * MOST_GROWTH)
        .then(|| format!("{driver}, {workload}: {clocks:.0} clocks instead of {recorded}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_holds_the_benchmark() {
        for (driver, workload) in [
            ("ANSI", "Art raw"),
            ("ANSI", "AH=02h"),
            ("ANSI V+ U+", "vim"),
            ("TINYANSI", "Text cooked"),
        ] {
            let recorded = *figures(PAGE)[&(driver.into(), workload.into())].last().unwrap();
            assert_eq!(check(driver, workload, 1, recorded * 1.01), None);
            assert!(check(driver, workload, 1, recorded * 1.03).is_some());
        }
    }
}
