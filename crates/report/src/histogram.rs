//! The distribution of a count, in a form that can be stored and merged.

use serde::{Deserialize, Serialize};

/// Significant digits: more than a chart can show, and counts below 256 stay exact.
const DIGITS: u8 = 2;

/// Counts in buckets less than 1% wide, with the exact sum and maximum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "StoredHistogram", into = "StoredHistogram")]
pub(super) struct Histogram {
    buckets: hdrhistogram::Histogram<u64>,
    sum: f64,
    max: u64,
}

/// Only the buckets that are in use, each as its lowest value and its count.
#[derive(Serialize, Deserialize)]
struct StoredHistogram {
    buckets: Vec<(u64, u64)>,
    sum: f64,
    max: u64,
}

impl Default for Histogram {
    fn default() -> Self {
        let buckets = hdrhistogram::Histogram::new(DIGITS).expect("two digits are within range");
        Self { buckets, sum: 0.0, max: 0 }
    }
}

impl From<Histogram> for StoredHistogram {
    fn from(histogram: Histogram) -> Self {
        Self { buckets: histogram.buckets().collect(), sum: histogram.sum, max: histogram.max }
    }
}

impl From<StoredHistogram> for Histogram {
    fn from(StoredHistogram { buckets, sum, max }: StoredHistogram) -> Self {
        let mut histogram = Self { sum, max, ..Self::default() };
        buckets.into_iter().for_each(|(value, count)| histogram.count(value, count));
        histogram
    }
}

impl Histogram {
    pub fn add(&mut self, value: u64) {
        self.count(value, 1);
        self.sum += value as f64;
        self.max = self.max.max(value);
    }

    pub fn merge(&mut self, other: &Self) {
        other.buckets().for_each(|(value, count)| self.count(value, count));
        self.sum += other.sum;
        self.max = self.max.max(other.max);
    }

    fn count(&mut self, value: u64, count: u64) {
        if self.buckets.record_n(value, count).is_err() {
            self.buckets.saturating_record_n(value, count);
        }
    }

    /// The lowest value and the count of each bucket that is in use, in rising order.
    fn buckets(&self) -> impl Iterator<Item = (u64, u64)> {
        self.buckets.iter_recorded().map(|bucket| {
            (self.buckets.lowest_equivalent(bucket.value_iterated_to()), bucket.count_at_value())
        })
    }

    /// The share of values below each edge. A value `v` is spread over `v - 0.5` to `v + 0.5`,
    /// and a bucket over its width, so that bins of any width come out smooth.
    pub fn shares_below(&self, edges: &[f64]) -> Vec<f64> {
        let mut shares = vec![0.0; edges.len()];
        for (value, count) in self.buckets() {
            let (start, width) = (value as f64 - 0.5, self.buckets.equivalent_range(value) as f64);
            for (share, edge) in shares.iter_mut().zip(edges) {
                let part = ((edge - start) / width).clamp(0.0, 1.0);
                *share += part * count as f64 / self.total() as f64;
            }
        }
        shares
    }

    pub fn total(&self) -> u64 {
        self.buckets.len()
    }

    pub fn mean(&self) -> f64 {
        self.sum / self.total().max(1) as f64
    }

    pub fn quantile(&self, share: f64) -> u64 {
        self.buckets.value_at_quantile(share).min(self.max)
    }

    pub fn max(&self) -> u64 {
        self.max
    }
}
