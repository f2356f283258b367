//! Fits even gradients to noisy heights along a line, as a road is built: a bend is kept only where the heights prove it.
//!
//! It starts with a bend every few metres and fits them by least squares. Then it takes out the bends that noise would explain,
//! and fits again, until all that are left are significant. So noise on an even slope leaves one straight line.

/// A bend stays if it is this many standard errors high.
const SIGNIFICANT: f64 = 4.0;
/// Keeps the equations solvable where nothing was measured, as in a tunnel.
const LEAST_WEIGHT: f64 = 1e-6;

/// Evenly spaced heights.
pub(super) struct Gradients {
    measured_m: Vec<f64>,
    /// How many independent measurements each height is worth.
    weights: Vec<f64>,
    /// The indices of the bends, both ends among them, and the heights there.
    bends: Vec<usize>,
    heights_m: Vec<f64>,
    /// The bends that stay without proof.
    turns: Vec<usize>,
}

/// A height that the line is drawn toward, such as that of a road that it meets.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    /// As an index, which need not be whole.
    pub(super) at: f64,
    pub(super) height_m: f64,
    pub(super) weight: f64,
}

impl Gradients {
    /// There are at least two heights. The first bends are `spacing` of them apart. Where a road `turns` on a slope, its
    /// gradient changes too, so there is a bend at each of those indices.
    pub(super) fn fit(
        measured_m: Vec<f64>,
        weights: Vec<f64>,
        turns: Vec<usize>,
        spacing: usize,
        noise_m: f64,
    ) -> Self {
        let last = measured_m.len() - 1;
        let spans = (last / spacing.max(1)).max(1);
        let mut bends: Vec<usize> = (0..=spans).map(|bend| bend * last / spans).chain(turns.iter().copied()).collect();
        bends.sort_unstable();
        bends.dedup();
        let mut line = Self { measured_m, weights, bends, heights_m: Vec::new(), turns };
        loop {
            line.refit(&[]);
            let proofs: Vec<f64> = (0..line.bends.len()).map(|bend| line.proof(bend) / noise_m).collect();
            // Of two neighbours only the weaker goes, since that changes the proof of the other.
            let is_weakest = |bend: usize| {
                proofs[bend] < SIGNIFICANT && proofs[bend] < proofs[bend - 1] && proofs[bend] <= proofs[bend + 1]
            };
            let kept: Vec<usize> =
                (0..proofs.len()).filter(|&bend| !is_weakest(bend)).map(|bend| line.bends[bend]).collect();
            if kept.len() == line.bends.len() {
                return line;
            }
            line.bends = kept;
        }
    }

    /// A bend's height over the line between its neighbours, times the root of the measurements that bear on it.
    fn proof(&self, bend: usize) -> f64 {
        if bend == 0 || bend + 1 == self.bends.len() || self.turns.binary_search(&self.bends[bend]).is_ok() {
            return f64::INFINITY;
        }
        let [before, own, after] = [bend - 1, bend, bend + 1].map(|bend| (self.bends[bend], self.heights_m[bend]));
        let chord_m = before.1 + (after.1 - before.1) * (own.0 - before.0) as f64 / (after.0 - before.0) as f64;
        // The mean square of a triangle is a third of its peak's, and a twelfth about its own mean. Its neighbours are
        // fitted again. An end of the line is then free to follow, while another bend is held by its other side.
        let free_ends = i32::from(bend == 1) + i32::from(bend + 2 == self.bends.len());
        let divisor = 6.0 * std::f64::consts::SQRT_2.powi(free_ends);
        (own.1 - chord_m).abs() * (self.weights[before.0..after.0].iter().sum::<f64>() / divisor).sqrt()
    }

    /// The span that an index lies in, and how far along that.
    fn locate(&self, at: f64) -> (usize, f64) {
        let span = self.bends.partition_point(|&bend| bend as f64 <= at).clamp(1, self.bends.len() - 1) - 1;
        (span, (at - self.bends[span] as f64) / (self.bends[span + 1] - self.bends[span]) as f64)
    }

    pub(super) fn height_m(&self, at: f64) -> f64 {
        let (span, share) = self.locate(at);
        self.heights_m[span] + (self.heights_m[span + 1] - self.heights_m[span]) * share
    }

    /// Least squares with the present bends. The equations have three diagonals.
    pub(super) fn refit(&mut self, ties: &[Tie]) {
        let count = self.bends.len();
        let (mut diagonal, mut beside, mut sums) = (vec![0.0; count], vec![0.0; count], vec![0.0; count]);
        let mut add = |(span, share): (usize, f64), height_m: f64, weight: f64| {
            for (bend, part) in [(span, 1.0 - share), (span + 1, share)] {
                diagonal[bend] += weight * part * part;
                sums[bend] += weight * part * height_m;
            }
            beside[span] += weight * share * (1.0 - share);
        };
        for (span, &[start, end]) in self.bends.array_windows().enumerate() {
            for at in start..end + usize::from(span + 2 == count) {
                add(
                    (span, (at - start) as f64 / (end - start) as f64),
                    self.measured_m[at],
                    self.weights[at].max(LEAST_WEIGHT),
                );
            }
        }
        ties.iter().for_each(|tie| add(self.locate(tie.at), tie.height_m, tie.weight));
        for bend in 1..count {
            let factor = beside[bend - 1] / diagonal[bend - 1];
            diagonal[bend] -= factor * beside[bend - 1];
            sums[bend] -= factor * sums[bend - 1];
        }
        for bend in (0..count).rev() {
            sums[bend] = (sums[bend] - sums.get(bend + 1).map_or(0.0, |next| beside[bend] * next)) / diagonal[bend];
        }
        self.heights_m = sums;
    }
}
