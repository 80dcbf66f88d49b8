//! From an instance and a program to both sides of its solution.

use multiroute_graph::{Instance, Pair, Program};
use multiroute_routing::internal::{Capacities, Network, Objective, solve_one_pair};

use crate::engine::goal::WithinCapacity;
use crate::engine::goal::capped::Capped;
use crate::engine::goal::concurrent::Concurrent;
use crate::engine::goal::fractional_cut::FractionalCut;
use crate::engine::goal::max_flow::MaxFlow;
use crate::engine::incumbent::Incumbent;
use crate::engine::optimise;
use crate::engine::task::Task;
use crate::engine::witness::witnesses;
use crate::planning::detours::shorten_flow;
use crate::planning::order;
use crate::{Engine, Error, Options, Solution};

/// Solves a program for all pairs of the instance, under its rules. Programs (7) and (8) have the same solution.
///
/// Pairs are priced on the current rayon pool, and the result does not depend on its size. Under a
/// deadline it stops one pricing pass early, which leaves the time to check the solution.
///
/// # Errors
///
/// If `routes` is 0, the gap is out of range, (11) has no demand, or (1) meets risk groups or limits.
/// A failure of HiGHS is no error, since both sides are valid without it.
pub fn solve(
    instance: &Instance,
    program: Program,
    routes: usize,
    options: &Options,
) -> Result<Solution, Error> {
    crate::check_question(instance, program, routes)?;
    let _span = tracing::info_span!("lp", program = u8::from(program), routes).entered();
    let objective = match program {
        Program::Cut => Objective::FractionalCut,
        Program::Concurrent => Objective::Concurrent,
        _ => Objective::Flow,
    };
    let capacities = match options.whole_links || program == Program::Cut {
        true => Capacities::Pooled,
        false => Capacities::EachWay,
    };
    pack(instance, objective, routes, capacities, options)
}

/// The most demand that fits on disjoint routes when no pair gets more than it asks. The lower end of
/// the solution's interval is the total that its bundles deliver.
///
/// # Errors
///
/// If `routes` is 0, or the gap is out of range.
pub fn capped(instance: &Instance, routes: usize, options: &Options) -> Result<Solution, Error> {
    let _span = tracing::info_span!("capped flow", routes).entered();
    if options.unsplit {
        return order::capped(instance, routes, options);
    }
    pack(
        instance,
        Objective::Capped,
        routes,
        Capacities::EachWay,
        options,
    )
}

fn pack(
    instance: &Instance,
    objective: Objective,
    routes: usize,
    capacities: Capacities,
    options: &Options,
) -> Result<Solution, Error> {
    let gap = options.checked_gap(instance, routes)?;
    let has_demands = matches!(objective, Objective::Concurrent | Objective::Capped);
    let takes_part = |pair: &Pair| !has_demands || pair.demand > 0.0;
    let network = Network::new(instance, routes, capacities, takes_part);
    let (is_cut, control) = (objective == Objective::FractionalCut, &options.control);
    let shortens = options.short_routes && !is_cut;
    if options.engine == Engine::Auto
        && let Some(found) = solve_one_pair(&network, objective, shortens, gap, control)
    {
        return Ok(Solution::of_one_pair(&network, found, gap));
    }
    let task = Task::new(&network);
    let goal: &dyn WithinCapacity = match objective {
        Objective::FractionalCut => &FractionalCut(task),
        Objective::Flow => &MaxFlow(task),
        Objective::Capped => &Capped(task),
        Objective::Concurrent => &Concurrent {
            task,
            counts_surplus: false,
        },
    };
    let report = |lower: f64, upper: f64| {
        let [lower, upper] = [lower, upper].map(|side| Some(side * goal.objective_factor()));
        match is_cut {
            true => control.report("solving the relaxation", upper, lower),
            false => control.report("routing the flow", lower, upper),
        }
    };
    let mut best = Incumbent::new(goal, control.clone(), &report);
    let ending = optimise(&mut best, options.engine, gap);
    if shortens && best.control.stop().is_none() {
        rayon::scope(|_| shorten_flow(&mut best));
    }
    Ok(ending.complete(witnesses(goal, best)))
}
