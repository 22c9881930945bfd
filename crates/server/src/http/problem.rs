//! Errors as RFC 9457 problem details.

use axum::Json;
use axum::extract::rejection::{PathRejection, QueryRejection};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use transect_runner::{Error, FrontEnd};
use utoipa::ToSchema;

pub const MEDIA_TYPE: &str = "application/problem+json";

/// Why a request was refused.
#[derive(Debug, Serialize, ToSchema)]
#[schema(as = Problem)]
pub struct ProblemDetails {
    /// Always `about:blank`: the status tells the kind.
    r#type: &'static str,
    title: &'static str,
    status: u16,
    /// The cause, with options named as in a submission.
    detail: String,
    /// The line of a fault in the input, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    /// The column of a fault in the input, in characters from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
}

impl ProblemDetails {
    pub fn new(status: StatusCode, detail: impl ToString) -> Self {
        let (title, detail) = (status.canonical_reason().unwrap_or_default(), detail.to_string());
        Self {
            r#type: "about:blank",
            title,
            status: status.as_u16(),
            detail,
            line: None,
            column: None,
        }
    }

    pub fn unprocessable(detail: impl ToString) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, detail)
    }

    pub fn no_such_job() -> Self {
        Self::new(StatusCode::NOT_FOUND, "there is no job with this id")
    }

    pub fn internal(error: impl ToString) -> Self {
        let error = error.to_string();
        tracing::error!(error, "a request failed");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, error)
    }

    /// The refusal of a job's input or options.
    pub fn refusal(error: Error) -> Self {
        match error {
            Error::Syntax { source, .. } => Self {
                line: Some(source.line),
                column: Some(source.column),
                ..Self::unprocessable(source)
            },
            other => Self::unprocessable(other.message(FrontEnd::Service)),
        }
    }
}

impl From<rusqlite::Error> for ProblemDetails {
    fn from(error: rusqlite::Error) -> Self {
        Self::internal(format!("the database failed: {error}"))
    }
}

impl From<QueryRejection> for ProblemDetails {
    fn from(rejection: QueryRejection) -> Self {
        Self::unprocessable(rejection.body_text())
    }
}

impl From<PathRejection> for ProblemDetails {
    fn from(_: PathRejection) -> Self {
        Self::no_such_job()
    }
}

impl IntoResponse for ProblemDetails {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let advice = match status {
            StatusCode::UNAUTHORIZED => Some([(WWW_AUTHENTICATE, "Bearer")]),
            StatusCode::TOO_MANY_REQUESTS => Some([(RETRY_AFTER, "5")]),
            _ => None,
        };
        (status, [(CONTENT_TYPE, MEDIA_TYPE)], advice, Json(self)).into_response()
    }
}
