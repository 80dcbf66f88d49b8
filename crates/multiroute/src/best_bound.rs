//! The best bound of a question about cuts so far, whichever stage found it.

use multiroute_graph::{Answer, BoundProof, Cut, Method, ProofRow, Stop};
use multiroute_lp::{BranchAndCut, CutBound, Error as LpError};

use crate::Error;
use crate::question::Question;

pub(crate) struct BestBound<'a> {
    pub(crate) question: &'a Question<'a>,
    /// 1 for a lower bound, and −1 for an upper one.
    sign: f64,
    pub(crate) value: f64,
    /// What the answer's bundles or `proof` prove.
    certified: f64,
    proof: Option<BoundProof>,
    pub(crate) stops: Vec<Option<Stop>>,
    /// Why HiGHS gave up at some stage.
    pub(crate) failure: Option<String>,
}

impl<'a> BestBound<'a> {
    /// Starts from a lower bound that needs no proof.
    pub(crate) fn lower(question: &'a Question, bound: f64) -> Self {
        Self {
            question,
            sign: 1.0,
            value: bound,
            certified: bound,
            proof: None,
            stops: Vec::new(),
            failure: None,
        }
    }

    /// Starts from an upper bound that needs no proof.
    pub(crate) fn upper(question: &'a Question, bound: f64) -> Self {
        Self {
            sign: -1.0,
            ..Self::lower(question, bound)
        }
    }

    /// A number that is the lower the better this value is.
    pub(crate) fn rank(&self, value: f64) -> f64 {
        self.sign * value
    }

    /// Keeps a proof if it shows more than the last.
    pub(crate) fn offer(&mut self, certified: f64, proof: BoundProof) {
        if self.sign * certified > self.sign * self.certified {
            (self.certified, self.proof) = (certified, Some(proof));
        }
        self.tighten(certified);
    }

    fn tighten(&mut self, bound: f64) {
        if self.sign * bound > self.sign * self.value {
            self.value = bound;
        }
    }

    /// Whether the gap is over this share of the value, and there is time to close it.
    pub(crate) fn goes_on(&mut self, value: f64, tolerance: f64) -> bool {
        if self.sign * (value - self.value) <= tolerance * value {
            return false;
        }
        let stop = self.question.schedule.rest().stop();
        self.stops.push(stop);
        stop.is_none()
    }

    /// Takes a search a step further, and returns its cut unless HiGHS left it none. Only the exact
    /// method claims more than is certified.
    pub(crate) fn take(
        &mut self,
        search: &mut Result<BranchAndCut, LpError>,
        step: impl FnOnce(&mut BranchAndCut) -> Result<CutBound, LpError>,
    ) -> Result<Option<Cut>, Error> {
        let search = search.as_mut().map_err(|error| error.clone());
        let found = match search.and_then(step) {
            Err(LpError::Solver(failure)) => {
                self.failure = Some(failure);
                return Ok(None);
            }
            found => found?,
        };
        self.stops.push(found.stopped);
        self.failure = found.failure.or(self.failure.take());
        self.offer(found.certified, found.proof);
        if self.question.options.method == Method::Exact {
            self.tighten(found.bound);
        }
        Ok(Some(found.cut))
    }

    /// Claims the value and the bound.
    pub(crate) fn fill(mut self, answer: &mut Answer, value: f64) {
        self.question.claim(answer, value, self.value, &self.stops);
        for row in self.proof.iter_mut().flat_map(|proof| &mut proof.rows) {
            if let ProofRow::Exposed { pair, .. } = row {
                *pair = self.question.origin(*pair);
            }
        }
        answer.bound_certified = self.value == self.certified;
        answer.bound_proof = self.proof;
        answer.solver_failure = answer.solver_failure.take().or(self.failure);
    }
}

#[cfg(test)]
mod tests {
    use multiroute_graph::{Control, Status};
    use multiroute_testkit::random;

    use super::*;
    use crate::Options;

    #[test]
    fn a_failure_of_the_solver_leaves_the_best_answer_so_far() {
        let all = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)].map(|(u, v)| (u, v, 1.0));
        let (instance, options) = (random::build(4, &all, &all), Options::new(2));
        let question = Question::new(&instance, &options).unwrap();
        for fails_at_once in [true, false] {
            let mut answer = crate::cut(&instance, &options).unwrap();
            let mut best = BestBound::lower(&question, 2.0);
            let mut search = match fails_at_once {
                true => Err(LpError::Solver("lost".to_owned())),
                false => BranchAndCut::new(&instance, 2, &Cut::default(), &[]),
            };
            let step = |search: &mut BranchAndCut| {
                let mut found = search.certify(1.0, &Control::new())?;
                found.failure = Some("lost".to_owned());
                Ok(found)
            };
            best.take(&mut search, step).unwrap();
            best.fill(&mut answer, 3.0);
            let answer = question.checked(answer).unwrap();
            assert_eq!(answer.solver_failure.as_deref(), Some("lost"));
            assert_eq!(answer.status == Status::Bounded, fails_at_once);
        }
    }
}
