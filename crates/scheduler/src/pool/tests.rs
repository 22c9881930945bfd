use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use super::*;

/// Runs a job of so many items, and gives their results.
fn job(seat: &Seat, items: usize, work: impl Fn(usize) + Sync) -> Result<Vec<usize>, Cancelled> {
    let (mut done, sizes) = (Vec::new(), (seat.threads(), 8));
    let each = |item| {
        seat.give_way();
        work(item);
        item
    };
    let consume = |item| {
        done.push(item);
        if seat.cancel.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    };
    seat.run(|| seat.in_order(0..items, sizes, each, consume)).map(|()| done)
}

#[test]
fn jobs_keep_their_order_and_never_exceed_the_pool() {
    let (pool, busy, most) = (Pool::new(3).unwrap(), AtomicUsize::new(0), AtomicUsize::new(0));
    let work = |_| {
        most.fetch_max(busy.fetch_add(1, Relaxed) + 1, Relaxed);
        thread::sleep(Duration::from_micros(300));
        busy.fetch_sub(1, Relaxed);
    };
    thread::scope(|scope| {
        for items in (0..8).map(|job| 40 * job) {
            let (pool, work) = (&pool, &work);
            scope.spawn(move || {
                assert_eq!(job(&pool.seat(), items, work), Ok(Vec::from_iter(0..items)))
            });
        }
    });
    assert!((2..=3).contains(&most.into_inner()));
}

#[test]
fn a_short_job_ends_beside_endless_ones() {
    let pool = Pool::new(1).unwrap();
    let endless = [pool.seat(), pool.seat()];
    thread::scope(|scope| {
        for seat in &endless {
            scope.spawn(|| assert!(job(seat, usize::MAX, |_| thread::sleep(SLICE / 10)).is_err()));
        }
        while endless.iter().any(|seat| seat.used().is_zero()) {
            thread::yield_now();
        }
        assert_eq!(job(&pool.seat(), 3, drop), Ok(vec![0, 1, 2]));
        endless.iter().for_each(|seat| seat.cancel());
    });
}

#[test]
fn a_job_that_cannot_pause_loses_its_turn() {
    let pool = Pool::new(1).unwrap();
    let (stuck, seat) = (pool.seat(), pool.seat());
    thread::scope(|scope| {
        stuck.run(|| {
            let other = scope.spawn(|| job(&seat, 2, drop));
            while !other.is_finished() {
                stuck.evict_if_stuck();
                thread::sleep(SLICE);
            }
            assert_eq!(other.join().unwrap(), Ok(vec![0, 1]));
            stuck.give_way();
            assert!(pool.turns.spare().is_none());
        });
    });
}

#[test]
fn a_panic_gives_its_turns_back() {
    let pool = Pool::new(2).unwrap();
    for fatal in 0..8 {
        let run = || job(&pool.seat(), 50, |item| assert_ne!(item, fatal));
        assert!(catch_unwind(AssertUnwindSafe(run)).is_err());
    }
    let turns: Vec<_> = std::iter::from_fn(|| pool.turns.spare()).collect();
    assert_eq!(turns.len(), 2);
}
