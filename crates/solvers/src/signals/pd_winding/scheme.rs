//! The θ-method, in which every derivative is `rate·x − history`.

#[derive(Clone, Copy, Debug)]
pub(super) struct Scheme {
    pub theta: f64,
    pub step_s: f64,
}

impl Scheme {
    pub fn rate(&self) -> f64 {
        (self.theta * self.step_s).recip()
    }

    /// The history of a quantity that starts from zero with this derivative.
    pub fn start(&self, derivative: f64) -> f64 {
        (self.theta.recip() - 1.0) * derivative
    }

    /// What a unit of a quantity adds to its next history.
    pub fn gain(&self) -> f64 {
        self.rate() / self.theta
    }

    /// Moves a history on, once its quantity has been found.
    #[inline]
    pub fn advance(&self) -> impl Fn(&mut f64, f64) + use<> {
        let (gain, memory) = (self.gain(), self.theta.recip() - 1.0);
        move |history, value| *history = gain * value - memory * *history
    }
}
