//! What summaries and verdicts say of small random instances, read back and held against brute force.

use std::collections::BTreeMap;
use std::time::Duration;

use multiroute::duality::verify;
use multiroute::graph::{Budget, Direction, EdgeId, Element, Pair, PairId, Problem};
use multiroute::{Answer, Control, Error, Instance, Options, Status};
use multiroute_report::internal::{Reservation, Subject, summary, verdict};
use multiroute_report::{Cell, Names, rankings};
use multiroute_testkit::paths::{Path, bundles, cheapest_bundle, paths, paths_within_limits};
use multiroute_testkit::{brute, random};

use crate::desk::unwrapped;

/// How often each kind of claim was checked, so that a rewording cannot switch a check off.
type Seen = BTreeMap<&'static str, usize>;
type Solve = fn(&Instance, &Options) -> Result<Answer, Error>;

/// What an instance may have. Each includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rules {
    OfTheView,
    Risks,
    Limits,
}

struct Case<'a> {
    instance: &'a Instance,
    answer: &'a Answer,
    /// The summary and the verdict.
    text: String,
    seed: u64,
}

#[test]
fn what_is_said_of_routes_holds() {
    let seen = check_all(1500, Rules::Risks, &[multiroute::routes], |case, seen| {
        case.counts(seen);
        case.tables(seen);
    });
    assert_eq!(seen.len(), 12, "{seen:?}");
}

#[test]
fn what_is_said_of_cuts_holds() {
    let worst: Solve = |instance, options| multiroute::worst(instance, Budget::Links(1), options);
    let questions = [multiroute::cut, multiroute::sparsest, worst];
    let seen = check_all(120, Rules::OfTheView, &questions, |case, seen| {
        case.cuts(seen)
    });
    assert_eq!(seen.len(), 7, "{seen:?}");
}

#[test]
fn what_is_said_of_flows_holds() {
    let questions = [
        multiroute::flow,
        multiroute::concurrent,
        multiroute::capped,
        multiroute::upgrade,
    ];
    let seen = check_all(60, Rules::Risks, &questions, |case, seen| case.flows(seen));
    assert_eq!(seen.len(), 3, "{seen:?}");
}

#[test]
fn what_is_said_under_limits_holds() {
    let with_fallback: Solve =
        |instance, options| multiroute::routes(instance, &options.clone().with_fallback(true));
    let seen = check_all(800, Rules::Limits, &[with_fallback], |case, seen| {
        case.counts(seen);
        case.tables(seen);
        case.limits(seen);
        case.fallbacks(seen);
    });
    for claim in [
        "survive",
        "survivors",
        "least total",
        "over limit",
        "shared risk",
        "excess",
        "fewest",
    ] {
        assert!(seen.contains_key(claim), "{claim} in {seen:?}");
    }
    let seen = check_all(
        40,
        Rules::Limits,
        &[multiroute::capped, multiroute::upgrade],
        |case, seen| {
            case.flows(seen);
            case.limits(seen);
        },
    );
    assert!(seen.contains_key("demands fit") && seen.contains_key("over limit"));
}

/// Checks each question run to its end, stopped at once, and stopped before its last pair is decided.
fn check_all(seeds: u64, rules: Rules, questions: &[Solve], check: fn(&Case, &mut Seen)) -> Seen {
    let mut seen = Seen::new();
    for seed in 0..seeds {
        let mut rng = random::rng(seed);
        let plain = random::multigraph(&mut rng, 5, 9, 4);
        let mut instance = random::with_rules(&mut rng, &plain);
        if rules >= Rules::Risks && seed % 3 > 0 {
            random::add_risks(&mut rng, &mut instance, if seed % 3 == 1 { 3 } else { 8 });
        }
        if rules == Rules::Limits {
            random::add_limits(&mut rng, &mut instance);
        }
        let options = || Options::new([2, 3, 2, 1, 4][seed as usize % 5]);
        let mut pairs: Vec<PairId> = (0..instance.pairs().len()).map(PairId::new).collect();
        let Some(last) = pairs.pop() else { continue };
        for solve in questions {
            let no_time = options().with_control(Control::new().with_time_limit(Duration::ZERO));
            let mut answers = vec![solve(&instance, &options()), solve(&instance, &no_time)];
            let rest = instance.with_pairs(&pairs).unwrap();
            // If only the last pair has limits, the answer for the others lacks witnesses that limits call for.
            if !pairs.is_empty() && rest.rule_beyond_view() == instance.rule_beyond_view() {
                let part = solve(&rest, &options());
                answers.push(part.map(|mut part| {
                    part.undecided.push(last);
                    (part.status, part.proven_factor) = (Status::TimeLimit, None);
                    part
                }));
            }
            for answer in answers {
                let (instance, answer) = (&instance, &answer.unwrap());
                verify(instance, answer).unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
                let subject = Subject::Single(answer);
                let spell = |keyword: &str, _: &[&str]| format!("--{}", keyword.replace('_', "-"));
                let text = summary(instance, subject, "net", &[], true, &spell)
                    + &verdict(
                        instance,
                        subject,
                        &Reservation::all(instance, subject),
                        &spell,
                    );
                let text = unwrapped(&text);
                let case = Case {
                    instance,
                    answer,
                    text,
                    seed,
                };
                case.left_out(&mut seen);
                check(&case, &mut seen);
            }
        }
    }
    seen
}

/// The fewest elements that lie on all these paths.
fn fewest_failures(paths: &[&Path]) -> usize {
    let Some(first) = paths.first() else { return 0 };
    let after = |element: &Element| {
        let left = paths.iter().filter(|path| !path.elements.contains(element));
        1 + fewest_failures(&left.copied().collect::<Vec<_>>())
    };
    first.elements.iter().map(after).min().unwrap()
}

impl Case<'_> {
    #[track_caller]
    fn require(&self, seen: &mut Seen, claim: &'static str, holds: bool) {
        assert!(holds, "seed {}, {claim}: {}", self.seed, self.text);
        *seen.entry(claim).or_default() += 1;
    }

    fn says(&self, words: &str) -> bool {
        self.text.contains(words)
    }

    /// For each place where the words stand, what comes before them in their sentence or clause.
    fn before(&self, words: &str) -> Vec<&str> {
        let places = self.text.match_indices(words);
        let starts = places.map(|(at, _)| self.text[..at].rsplit(['.', ':']).next().unwrap());
        starts.map(str::trim).collect()
    }

    fn how_many(&self, test: impl Fn(&Pair) -> bool) -> usize {
        self.instance
            .pairs()
            .iter()
            .filter(|pair| test(pair))
            .count()
    }

    fn needs(&self, pair: &Pair) -> usize {
        pair.routes_or(self.answer.routes)
    }

    fn is_protected(&self, pair: &Pair) -> bool {
        self.least_metric(pair).is_some()
    }

    fn least_metric(&self, pair: &Pair) -> Option<f64> {
        if !self.instance.limits_of(pair).is_some() {
            return self.least_without_limits(pair);
        }
        let all = bundles(&paths_within_limits(self.instance, pair), self.needs(pair));
        let metric =
            |bundle: &Vec<Path>| bundle.iter().map(|path| path.metric(self.instance)).sum();
        all.iter().map(metric).reduce(f64::min)
    }

    fn least_without_limits(&self, pair: &Pair) -> Option<f64> {
        let metric = |link: EdgeId, against| self.instance[link].metrics()[usize::from(against)];
        cheapest_bundle(self.instance, pair.ends(), self.needs(pair), metric)
    }

    /// How many failures it takes to leave a pair no route within its limits.
    fn breaking_failures(&self, pair: &Pair) -> usize {
        fewest_failures(
            &paths_within_limits(self.instance, pair)
                .iter()
                .collect::<Vec<_>>(),
        )
    }

    fn fewest_failures(&self, pair: &Pair) -> usize {
        fewest_failures(&paths(self.instance, pair.ends()).iter().collect::<Vec<_>>())
    }

    /// Whether the first number of a phrase such as "At least 2 of the 3 pairs" is right.
    fn is_count(&self, phrase: &str, truth: usize) -> bool {
        let number = phrase
            .split(' ')
            .find_map(|word| word.parse::<usize>().ok());
        match phrase {
            _ if phrase.contains("No pair is known") => true,
            _ if phrase.contains("No pair") => truth == 0,
            _ if phrase.contains("The pair") => truth == 1,
            _ if phrase.to_lowercase().contains("at least") => number.unwrap() <= truth,
            _ => number.unwrap() == truth,
        }
    }

    /// The pairs that the text speaks of: all, unless it says otherwise.
    fn scope(&self) -> Vec<Pair> {
        let only_protected = self.says("not set aside") || self.says("known to be protected");
        let only_decided = self.says(" decided pair") || self.says("known to be protected");
        let pairs = self.instance.pairs().iter().enumerate();
        let is_decided = |at| !self.answer.undecided.contains(&PairId::new(at));
        let meant = pairs.filter(|&(at, pair)| {
            (!only_protected || self.is_protected(pair)) && (!only_decided || is_decided(at))
        });
        meant.map(|(_, pair)| *pair).collect()
    }

    fn left_out(&self, seen: &mut Seen) {
        let lacking = self.how_many(|pair| !self.is_protected(pair));
        let fact = self.text.split(" Set aside ").nth(1).unwrap();
        let listed = fact.split(' ').next().unwrap().parse().unwrap_or(0);
        let is_exact = !self.says(" Undecided ");
        self.require(
            seen,
            "set aside",
            listed == lacking || (!is_exact && listed < lacking),
        );
        if self.says("Every pair has") {
            self.require(
                seen,
                "every pair lacks",
                lacking == self.instance.pairs().len(),
            );
        }
    }

    fn counts(&self, seen: &mut Seen) {
        let opening = self.text.split(" ha").next().unwrap();
        let protected = self.how_many(|pair| self.is_protected(pair));
        self.require(seen, "have routes", self.is_count(opening, protected));
        let safe = self.how_many(|pair| self.breaking_failures(pair) >= self.needs(pair));
        for phrase in ["survive any", "survives any"]
            .iter()
            .flat_map(|verb| self.before(verb))
        {
            let is_about_protected = phrase.ends_with("and so");
            let holds = match is_about_protected {
                true => protected <= safe && (protected == safe || !self.says("no other does")),
                false => self.is_count(phrase, safe),
            };
            self.require(seen, "survive", holds);
            let at_end = |risk: &multiroute::graph::Risk| {
                self.how_many(|pair| pair.ends().iter().any(|end| risk.nodes.contains(end))) > 0
            };
            let groups = self
                .instance
                .risks()
                .iter()
                .filter(|risk| at_end(risk))
                .count();
            if groups > 0 {
                let is_counted = self.says(&format!(" {groups} risk group list"))
                    || self.says(&format!(" {groups} risk groups list"));
                self.require(seen, "own ends", self.says("except a group") && is_counted);
            }
        }
        for phrase in self.before(", there is no route at all") {
            let cut_off = self.how_many(|pair| self.fewest_failures(pair) == 0);
            self.require(seen, "no route", self.is_count(phrase, cut_off));
        }
        for phrase in self.before(", the risk groups leave too few routes, yet no set") {
            let is_meant = |pair: &Pair| {
                self.fewest_failures(pair) >= self.needs(pair)
                    && self.least_without_limits(pair).is_none()
            };
            self.require(
                seen,
                "no set",
                self.is_count(phrase, self.how_many(is_meant)),
            );
        }
        let on_empty = self.answer.bundles.iter().filter(|bundle| {
            let all = paths(self.instance, self.instance.pairs()[bundle.pair.index()].ends());
            let is_taken = |path: &&Path| bundle.paths.contains(&path.steps.iter().map(|step| step.0).collect());
            let mut steps = all.iter().filter(is_taken).flat_map(|path| &path.steps);
            steps.any(|&(link, against)| match &self.instance.edges()[link.index()] {
                edge if edge.capacity == 0.0 => true,
                edge => matches!(edge.direction, Direction::Duplex(both) if both[usize::from(against)] == 0.0),
            })
        });
        let (truth, said) = (
            on_empty.count(),
            self.before(", a route uses a capacity of 0"),
        );
        self.require(
            seen,
            "capacity 0",
            said.first()
                .map_or(truth == 0, |phrase| self.is_count(phrase, truth)),
        );
        if self.says("no total is less") {
            let least = |pair: &Pair| Some(pair.demand * self.least_metric(pair)?);
            let total: f64 = self.scope().iter().filter_map(least).sum();
            self.require(
                seen,
                "least total",
                is_near(self.answer.value.unwrap(), total),
            );
        }
    }

    /// The causes for which pairs are set aside, and by how much a route misses its limit.
    fn limits(&self, seen: &mut Seen) {
        let aside = || {
            self.answer
                .set_aside
                .iter()
                .map(|&pair| &self.instance[pair])
        };
        let lost = aside()
            .filter(|pair| self.least_without_limits(pair).is_some())
            .count();
        let said = self
            .text
            .split(" Over limit ")
            .nth(1)
            .and_then(|rest| rest.split(':').next());
        assert_eq!(
            said.is_some(),
            lost > 0,
            "seed {}: {}",
            self.seed,
            self.text
        );
        let counted = |reason: &str| {
            let phrases = self.before(&format!(", the routes are there, but {reason}"));
            phrases
                .into_iter()
                .map(|phrase| phrase.replace("for all", &self.answer.set_aside.len().to_string()))
        };
        for phrase in counted("not within the limits").chain(said.map(str::to_owned)) {
            self.require(seen, "over limit", self.is_count(&phrase, lost));
        }
        for phrase in counted("share a risk group") {
            let has_routes =
                |pair: &&Pair| brute::routes(self.instance, pair.ends(), &[]) >= self.needs(pair);
            self.require(
                seen,
                "shared risk",
                self.is_count(&phrase, aside().filter(has_routes).count() - lost),
            );
        }
        if self.answer.problem == Problem::Routes {
            let excess = self.answer.over_limit.iter().flat_map(|own| {
                let most = self.instance.limits_of(&self.instance[own.pair]).hops;
                own.paths.iter().filter_map(move |path| {
                    Some((path.len(), path.len().checked_sub(most? as usize)?))
                })
            });
            let excess: Vec<_> = excess.filter(|&(_, more)| more > 0).collect();
            assert_eq!(
                self.before(" too many").len(),
                excess.len(),
                "{}",
                self.text
            );
            for (hops, more) in excess {
                self.require(
                    seen,
                    "excess",
                    self.says(&format!("({hops} hops, {more} too many")),
                );
            }
        }
    }

    /// "Fewest" stands once for each fallback with a bound, and no routes repeat less than such a one.
    fn fallbacks(&self, seen: &mut Seen) {
        fn fewest(paths: &[Path], chosen: &[Element], routes: usize) -> usize {
            let with = |(at, path): (usize, &Path)| {
                let repeated = path
                    .elements
                    .iter()
                    .filter(|part| chosen.contains(part))
                    .count();
                repeated + fewest(&paths[at..], &[chosen, &path.elements].concat(), routes - 1)
            };
            let each = paths.iter().enumerate().take_while(|_| routes > 0);
            each.map(with).min().unwrap_or(0)
        }
        let proven: Vec<_> = self
            .answer
            .fallbacks
            .iter()
            .filter(|own| own.bound.is_some())
            .collect();
        assert_eq!(self.before("the fewest possible").len(), proven.len());
        assert!(proven.len() == self.answer.fallbacks.len() || !self.says("No routes have fewer"));
        for own in proven {
            let pair = &self.instance[own.pair];
            let least = fewest(
                &paths_within_limits(self.instance, pair),
                &[],
                self.needs(pair),
            );
            self.require(
                seen,
                "fewest",
                self.says(&format!("fallback, with {least} repeated use"))
                    && own.repeated_uses == least,
            );
        }
    }

    fn tables(&self, seen: &mut Seen) {
        let (names, pairs) = (Names::new(self.instance), self.instance.pairs());
        let listed = self.answer.weak_points.iter().flatten();
        let sets: Vec<_> = listed
            .flat_map(|own| own.failures.iter().map(|set| (own.pair, set)))
            .collect();
        for (title, table) in rankings(self.instance, self.answer) {
            assert!(self.says(&title));
            for row in &table.rows {
                match &row[..] {
                    [
                        Cell::Count(failures),
                        Cell::Count(safe),
                        Cell::Count(lost),
                        _,
                    ] => {
                        let truth = self.how_many(|pair| self.breaking_failures(pair) > *failures);
                        self.require(
                            seen,
                            "survivors",
                            (*safe..=pairs.len() - lost).contains(&truth),
                        );
                    }
                    [Cell::Number(demand), Cell::Count(count), Cell::Text(name)] => {
                        let (pair, set) = sets
                            .iter()
                            .find(|own| names.failure(own.1) == *name)
                            .unwrap();
                        let lost = self.disconnected_by(set);
                        let truth: f64 = lost.iter().map(|pair| pair.demand).sum();
                        if title.ends_with("their failure disconnects:") {
                            self.require(
                                seen,
                                "whole demand",
                                *count == lost.len() && is_near(*demand, truth),
                            );
                        } else {
                            self.require(
                                seen,
                                "part of demand",
                                *count <= lost.len() && *demand <= truth * 1.000_001,
                            );
                        }
                        if title.contains("smallest") {
                            self.require(
                                seen,
                                "smallest",
                                set.len() == self.fewest_failures(&pairs[pair.index()]),
                            );
                        }
                    }
                    row => panic!("a row of an unknown kind: {row:?}"),
                }
            }
        }
    }

    /// The pairs that have a route, and none after this failure, be it of their own end.
    fn disconnected_by(&self, set: &[Element]) -> Vec<&Pair> {
        let fails = |&link: &EdgeId| {
            let edge = &self.instance.edges()[link.index()];
            let is_end = |node| [edge.source, edge.target].contains(node);
            set.iter().any(|element| match element {
                Element::Node(node) => is_end(node),
                Element::Risk(risk) => {
                    let risk = &self.instance.risks()[risk.index()];
                    risk.edges.contains(&link) || risk.nodes.iter().any(is_end)
                }
                _ => *element == Element::Edge(link),
            })
        };
        let failed: Vec<EdgeId> = (0..self.instance.edges().len())
            .map(EdgeId::new)
            .filter(fails)
            .collect();
        let is_joined = |pair: &Pair, failed| brute::routes(self.instance, pair.ends(), failed) > 0;
        let pairs = self.instance.pairs().iter();
        pairs
            .filter(|pair| is_joined(pair, &[]) && !is_joined(pair, &failed))
            .collect()
    }

    fn cuts(&self, seen: &mut Seen) {
        let (scope, routes) = (self.scope(), self.answer.routes);
        let exposed = |cut: &[EdgeId]| {
            let lost = scope
                .iter()
                .filter(|pair| brute::separates(self.instance, routes, cut, pair));
            lost.fold((0, 0.0), |(pairs, demand), pair| {
                (pairs + 1, demand + pair.demand)
            })
        };
        let (lost, _) = exposed(self.answer.cut.as_ref().unwrap());
        let value = self.answer.value.unwrap_or(0.0);
        if self.says("leaves every") || self.says("nothing to cut") {
            self.require(seen, "every pair", lost == scope.len());
        } else if let Some((_, rest)) = self
            .text
            .split_once(" leaves ")
            .or(self.text.split_once(" can leave "))
        {
            self.require(
                seen,
                "separated",
                self.is_count(rest.split(" with ").next().unwrap(), lost),
            );
        }
        let cuts = || brute::edge_sets(self.instance);
        let least = |figure: &dyn Fn(&[EdgeId]) -> f64| {
            cuts().map(|cut| figure(&cut)).fold(f64::INFINITY, f64::min)
        };
        let capacity = |cut: &[EdgeId]| brute::capacity(self.instance, cut);
        if self.says("no cut is cheaper") {
            let cost = |cut: &[EdgeId]| {
                if exposed(cut).0 == scope.len() {
                    capacity(cut)
                } else {
                    f64::INFINITY
                }
            };
            self.require(seen, "cheapest", is_near(value, least(&cost)));
        }
        if self.says("no cut is sparser") {
            self.require(
                seen,
                "sparsest",
                is_near(value, least(&|cut| capacity(cut) / exposed(cut).1)),
            );
        }
        if self.says("no such loss exposes more.") {
            let most = cuts()
                .filter(|cut| cut.len() <= 1)
                .map(|cut| exposed(&cut).1);
            self.require(seen, "worst", is_near(value, most.fold(0.0, f64::max)));
        }
    }

    /// A flow's figures are the checker's matter. Whom they are claimed for is checked here.
    fn flows(&self, seen: &mut Seen) {
        let is_about_all = self.says("All demands")
            || self.says("All the demand")
            || self.answer.problem == Problem::Upgrade;
        if is_about_all && self.says(" fit") {
            let is_served = |pair: &Pair| self.is_protected(pair);
            let active = self.instance.pairs().len()
                - self.answer.set_aside.len()
                - self.answer.undecided.len();
            let scope = self.scope();
            self.require(
                seen,
                "demands fit",
                scope.len() == active && scope.iter().all(is_served),
            );
        }
    }
}

fn is_near(claimed: f64, truth: f64) -> bool {
    (claimed - truth).abs() <= 2.0 * Status::OPTIMAL_GAP * truth
}
