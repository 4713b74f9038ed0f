//! The base that a constant reads best in.

/// Whether it looks like a count, for base 10, and not like a pattern of bits: it is small, or at most one away from
/// a number that is as round in base 10 as in base 16.
pub fn is_count(number: u64) -> bool {
    let zeros = |base: u64| {
        let neighbours = [number.saturating_sub(1), number, number.saturating_add(1)];
        let trailing =
            |near: u64| (1..).take_while(|&n| base.checked_pow(n).is_some_and(|it| near.is_multiple_of(it))).count();
        neighbours.into_iter().map(trailing).max().unwrap_or(0)
    };
    number < 1000 || (zeros(10) >= zeros(16) && zeros(10) >= if number.is_multiple_of(10) { 2 } else { 3 })
}

#[test]
fn round_numbers_and_their_neighbours_are_counts() {
    assert!([999, 1200, 5_999_999, 115_200, 1_000_001, 50_000_000].into_iter().all(is_count));
    assert!(![0x1000, 0xffff, 0xdead_beef, 0x8000_0000, 0x64_0000, u64::MAX].into_iter().any(is_count));
}
