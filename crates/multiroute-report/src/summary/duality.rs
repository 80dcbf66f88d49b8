//! The summary of a flow and a cut together.

use crate::{duality_headline, number};
use multiroute_graph::{Duality, Inequality};

use super::answer::{figures, network, pair_lists};
use super::context::Context;
use super::links;
use super::page::Page;
use crate::number::shown;

const LEGEND: &str = "f is the flow and h the number of routes; O2 is the cheapest fractional \
                      cover of all bundles of h routes, and O1 the fractional cut.";

pub fn duality(context: &Context, duality: &Duality) -> String {
    let mut page = Page::default();
    page.paragraph(&duality_headline(context.instance, duality));
    page.paragraphs(context.remarks(&[&duality.flow, &duality.cut], None));
    page.gap();
    network(&mut page, context, &duality.cut);
    figures(&mut page, context, &duality.flow, true);
    figures(&mut page, context, &duality.cut, true);

    let header = ["Inequality", "Left", "Right", "Slack", ""].map(String::from);
    let rows = [header].into_iter().chain(duality.checks.iter().map(row));
    page.gap();
    page.table(&[false, true, true, true, false], &rows.collect::<Vec<_>>());
    let all = (context.spell)("all", &[]);
    page.paragraph(&format!("{LEGEND} {all} adds the links to cut."));
    if context.all {
        links::cut(&mut page, context, &duality.cut);
        pair_lists(&mut page, context, &duality.cut);
    }
    page.finish()
}

fn row(check: &Inequality) -> [String; 5] {
    // From the figures as printed, so that the slack holds no digits of the solver's noise.
    let (slack, verdict) = match shown(check.right) - shown(check.left) {
        _ if !check.holds => (check.right - check.left, "FAILS"),
        0.0 if check.left == check.right => (0.0, "holds, tight"),
        0.0 => (0.0, "holds, nearly tight"),
        slack => (slack, "holds"),
    };
    [
        check.name.clone(),
        number(check.left),
        number(check.right),
        number(slack),
        verdict.to_owned(),
    ]
}
