use serde_json::json;

use super::*;
use crate::work::perform;

#[test]
fn a_job_that_panics_fails_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (store, pool) = (Arc::new(Store::open(folder.path()).unwrap()), Pool::new(1).unwrap());
    let faulty: Perform = |submission, out, limits, seat, gauge| {
        assert_ne!(submission.input, "y;", "a slip");
        perform(submission, out, limits, seat, gauge)
    };
    let queue = Queue::start(store, pool, Limits::USUAL, faulty).unwrap();
    let ended = |input: &str| {
        let submission = serde_json::from_value(json!({"command": "witness", "input": input}));
        let Ok(Admission::New(id)) = queue.submit(&submission.unwrap(), None) else { panic!() };
        queue.wait(Duration::from_secs(60));
        queue.job(&id).unwrap().unwrap()
    };
    let failed = ended("y;");
    assert_eq!(failed.state, JobState::Failed);
    assert!(failed.error.unwrap().contains("a slip"));
    assert_eq!(ended("x*y - 1;").state, JobState::Done);
    queue.stop();
}
