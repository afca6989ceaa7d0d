//! Paths in the spanning forest, found from bottlenecks alone.

/// The vertices from `from` to `to`, which are connected.
///
/// `crossing` gives the ends of the bottleneck edge between two different vertices, in the order
/// in which the path meets them. The rest of the path is that of the two halves.
pub(super) fn route(
    from: usize,
    to: usize,
    crossing: impl Fn(usize, usize) -> [u32; 2],
) -> impl Iterator<Item = usize> {
    let mut pending = vec![(from, to)];
    std::iter::from_fn(move || {
        let (from, mut to) = pending.pop()?;
        while from != to {
            let [near, far] = crossing(from, to);
            pending.push((far as usize, to));
            to = near as usize;
        }
        Some(from)
    })
}
