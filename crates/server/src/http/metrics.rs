//! Figures for Prometheus.

use axum::extract::State;
use axum::http::Method;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use super::{ProblemDetails, ServiceState, blocking};
use crate::job::JobState;

type Labels = Vec<(&'static str, String)>;

pub struct Metrics {
    registry: Registry,
    jobs: Family<Labels, Gauge>,
    requests: Family<Labels, Counter>,
    seconds: Family<Labels, Histogram>,
}

/// A client can invent methods, and each would be a series of its own.
pub fn method_name(method: &Method) -> &'static str {
    ["GET", "HEAD", "POST", "DELETE"].into_iter().find(|name| method == name).unwrap_or("other")
}

impl Metrics {
    pub fn new(threads: usize) -> Self {
        let (mut registry, jobs, requests) =
            (Registry::with_prefix("transect"), Family::default(), Family::default());
        let buckets: fn() -> Histogram = || Histogram::new(exponential_buckets(0.001, 2.0, 14));
        let seconds = Family::new_with_constructor(buckets);
        registry.register(
            "threads",
            "Threads that the jobs share",
            ConstGauge::new(threads as i64),
        );
        registry.register("jobs", "Stored jobs, by state", jobs.clone());
        registry.register("http_requests", "Requests answered", requests.clone());
        registry.register("http_request_seconds", "Time until the answer begins", seconds.clone());
        Self { registry, jobs, requests, seconds }
    }

    pub fn count(&self, method: &str, route: String, status: u16, seconds: f64) {
        let mut labels = vec![("method", method.to_owned()), ("route", route)];
        self.seconds.get_or_create(&labels).observe(seconds);
        labels.push(("status", status.to_string()));
        self.requests.get_or_create(&labels).inc();
    }
}

/// Gives counts of jobs and requests, for Prometheus.
#[utoipa::path(get, path = "/metrics", responses(
    (status = OK, description = "The metrics.", body = str, content_type = "application/openmetrics-text"),
))]
pub(super) async fn metrics(
    State(service): ServiceState,
) -> Result<impl IntoResponse, ProblemDetails> {
    let text = blocking(move || {
        let running = service.queue.running();
        for state in JobState::ALL {
            let count = match state {
                JobState::Running => running,
                JobState::Queued => service.store.count(state)?.saturating_sub(running),
                _ => service.store.count(state)?,
            };
            service
                .metrics
                .jobs
                .get_or_create(&vec![("state", state.name().to_owned())])
                .set(count as i64);
        }
        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &service.metrics.registry)
            .map_err(ProblemDetails::internal)?;
        Ok(text)
    });
    Ok((
        [(CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")],
        text.await?,
    ))
}
