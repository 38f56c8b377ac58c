//! Stable sorting by a number or a text, with each key computed once.
//!
//! Rust's `sort` is compiled anew for each caller, at some 10 kB each. Here all callers share two.

pub fn by_number<T>(items: &mut [T], key: impl FnMut(&T) -> i64) {
    if items.len() > 1 {
        let order = order_of_numbers(items.iter().map(key).zip(0..).collect());
        arrange(items, order);
    }
}

pub fn by_text<T>(items: &mut [T], key: impl Fn(&T) -> &[u8]) {
    if items.len() > 1 {
        let order = order_of_texts(items.iter().map(key).collect());
        arrange(items, order);
    }
}

/// The places of the items, in the order of their keys.
#[inline(never)]
fn order_of_numbers(mut keys: Vec<(i64, usize)>) -> Vec<usize> {
    keys.sort_unstable();
    keys.into_iter().map(|(_, place)| place).collect()
}

pub fn order_of_texts(keys: Vec<&[u8]>) -> Vec<usize> {
    let mut order: Vec<_> = (0..keys.len()).collect();
    order.sort_by_key(|&place| keys[place]);
    order
}

/// Moves the item at `order[n]` to `n`, one cycle of the permutation after the other.
fn arrange<T>(items: &mut [T], mut order: Vec<usize>) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut order[place], place);
            if source == start || source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_the_stable_sort() {
        for seed in 0..500_i64 {
            let keys = (0..seed % 40).map(|at| (at * at * seed + at * 7 + seed) % 11 - 5);
            let items: Vec<_> = keys.zip(0..).map(|(key, at)| (key, key.to_string(), at)).collect();
            let (mut ours, mut theirs) = (items.clone(), items.clone());
            by_number(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
            let (mut ours, mut theirs) = (items.clone(), items);
            by_text(&mut ours, |item| item.1.as_bytes());
            theirs.sort_by_key(|item| item.1.clone());
            assert_eq!(ours, theirs);
        }
    }
}
