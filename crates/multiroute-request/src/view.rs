//! A result or a stage in words, and as a report.

use multiroute_io::internal::{Mention, Spelling};
use multiroute_io::{Network, Outcome, ResultFile};
use multiroute_report::internal::{self, Inventory, Subject};
use multiroute_report::{Report, number, percent};

/// The spelling as the summaries take it.
pub(crate) fn for_summary(spelling: Spelling) -> impl Fn(&str, &[&str]) -> String {
    move |keyword, values| spelling(&Mention::new(keyword, values))
}

/// The answer, or the two of a duality.
pub fn subject(result: &ResultFile) -> Subject<'_> {
    match &result.outcome {
        Outcome::Answer(answer) => Subject::Single(answer),
        Outcome::Duality(duality) => Subject::Both(duality),
        _ => unreachable!("this program knows every kind of result that it reads"),
    }
}

/// The summary, with the reader's warnings, and with every link and pair if `all` says so.
pub fn summary(
    result: &ResultFile,
    title: &str,
    warnings: &[String],
    all: bool,
    spelling: Spelling,
) -> String {
    let (instance, spell) = (&result.instance, for_summary(spelling));
    internal::summary(instance, subject(result), title, warnings, all, &spell)
}

/// The summary of what was read.
pub fn info(title: &str, network: &Network, inventory: &Inventory, spelling: Spelling) -> String {
    let (format, spell) = (network.format.to_string(), for_summary(spelling));
    internal::info(title, &format, &network.instance, inventory, &spell)
}

/// What draws the result and makes its tables.
pub fn report<'a>(result: &'a ResultFile, title: &str, seed: u64) -> Report<'a> {
    let report = match subject(result) {
        Subject::Single(answer) => Report::new(&result.instance, answer),
        Subject::Both(duality) => Report::duality(&result.instance, duality),
    };
    report
        .with_title(title)
        .with_notes(&result.notes)
        .with_seed(seed)
}

/// A stage with the figures that are known.
pub fn stage(name: &str, value: Option<f64>, bound: Option<f64>) -> String {
    let [value, bound] = [value, bound].map(|figure| figure.filter(|figure| figure.is_finite()));
    let gap = value.zip(bound).map(|(a, b)| (a - b).abs() / a.max(b));
    let gap = gap.filter(|gap| gap.is_finite());
    let figures = [
        value.map(|value| format!("best {}", number(value))),
        bound.map(|bound| format!("bound {}", number(bound))),
        gap.map(|gap| format!("gap {}", percent(gap))),
    ];
    let figures: Vec<String> = figures.into_iter().flatten().collect();
    if figures.is_empty() {
        name.to_owned()
    } else {
        format!("{name}: {}", figures.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::stage;

    #[test]
    fn the_line_holds_the_figures_that_are_known() {
        assert_eq!(stage("rounding", None, None), "rounding");
        assert_eq!(
            stage("searching", Some(f64::INFINITY), Some(0.0)),
            "searching: bound 0"
        );
        assert_eq!(
            stage("searching", Some(2000.0), Some(1500.0)),
            "searching: best 2,000, bound 1,500, gap 25%"
        );
    }
}
